library_sources += files(
  'chi2.c',
  'engine.c',
  'grid.c',
  'visit.c',
)
