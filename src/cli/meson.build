cli_sources += files(
  'folders.c',
  'interrupt.c',
  'main.c',
)
