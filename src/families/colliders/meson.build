library_sources += files(
  'annihilation.c',
  'family.c',
  'heavy_decays.c',
  'strengths.c',
)
