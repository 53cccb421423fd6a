library_sources += files(
  'array.c',
  'checksum.c',
  'citations.c',
  'error.c',
  'files.c',
  'inputs.c',
  'json.c',
  'memory.c',
  'names.c',
  'npy.c',
  'text.c',
  'yaml_json.c',
)
