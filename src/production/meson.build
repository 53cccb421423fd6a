library_sources += files(
  'continuum.c',
  'form_factors.c',
  'kaons.c',
  'production.c',
)
