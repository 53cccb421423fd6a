library_sources += files(
  'beta.c',
  'block.c',
  'couplings.c',
  'evolution.c',
  'format.c',
  'inputs.c',
  'low_energy.c',
  'matching.c',
  'rate.c',
  'runner.c',
  'sets.c',
  'sets_arithmetic.c',
)
