library_sources += files(
  'contour.c',
  'interpolation.c',
  'mat3.c',
  'minimiser.c',
  'ode.c',
  'quadrature.c',
  'significance.c',
  'simd.c',
)
