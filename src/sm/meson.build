library_sources += files(
  'particles.c',
  'sm.c',
  'trajectory.c',
  'yukawas.c',
)
