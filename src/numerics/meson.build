library_sources += files(
  'contour.c',
  'crossing.c',
  'interpolation.c',
  'mat3.c',
  'minimiser.c',
  'ode.c',
  'placement.c',
  'prince_dormand.c',
  'quadrature.c',
  'raster.c',
  'significance.c',
  'simd.c',
)
