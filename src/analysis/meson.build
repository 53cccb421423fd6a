library_sources += files(
  'engine.c',
  'families.c',
  'grid.c',
  'known_sets.c',
  'origin.c',
  'reduce.c',
  'searches.c',
  'tally.c',
  'terms.c',
  'tiles.c',
  'visit.c',
  'winners.c',
)
