library_sources += files(
  'effective.c',
  'family.c',
  'rates.c',
  'signals.c',
  'star.c',
  'transport.c',
  'weights.c',
)
