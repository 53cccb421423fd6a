library_sources += files(
  'acceptance.c',
  'count.c',
  'dump.c',
  'family.c',
  'fluxes.c',
  'inputs.c',
  'pointing.c',
  'strengths.c',
)
