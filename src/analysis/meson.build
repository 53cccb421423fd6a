library_sources += files(
  'chi2.c',
  'engine.c',
  'families.c',
  'grid.c',
  'origin.c',
  'tiles.c',
  'visit.c',
)
