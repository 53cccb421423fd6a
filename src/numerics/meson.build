library_sources += files(
  'contour.c',
  'crossing.c',
  'interpolation.c',
  'mat3.c',
  'minimiser.c',
  'ode.c',
  'placement.c',
  'quadrature.c',
  'raster.c',
  'significance.c',
  'simd.c',
)
