library_sources += files(
  'mass_cache.c',
  'narrow_width.c',
  'observable.c',
  'physics.c',
  'points.c',
  'registry.c',
  'transition.c',
  'two_body_source.c',
)
