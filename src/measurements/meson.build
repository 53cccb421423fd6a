library_sources += files(
  'catalogue.c',
  'comparison.c',
  'figures.c',
  'full_tables.c',
  'measurement.c',
  'search.c',
  'sector.c',
  'table.c',
)
