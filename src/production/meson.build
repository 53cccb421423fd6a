library_sources += files(
  'form_factors.c',
  'kaons.c',
  'production.c',
)
