library_sources += files(
  'acceptance.c',
  'catalogue.c',
  'comparison.c',
  'figures.c',
  'full_tables.c',
  'identity.c',
  'limits.c',
  'measurement.c',
  'search.c',
  'sector.c',
  'table.c',
)
