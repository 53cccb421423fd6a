library_sources += files(
  'form_factors.c',
  'kaons.c',
  'observable.c',
  'offshell.c',
  'oscillations.c',
  'physics.c',
  'predictor.c',
  'production.c',
  'transition.c',
)
