up_to_prefix = ''
foreach folder : get_option('bindir').split('/')
  up_to_prefix += '../'
endforeach
settings = configuration_data()
settings.set_quoted('ALPACA_VERSION', meson.project_version())
settings.set_quoted('ALPACA_SHARE_FROM_BIN', up_to_prefix + share_folder)
settings.set_quoted('ALPACA_MODULES_FROM_BIN', up_to_prefix + modules_folder)
configure_file(output: 'version.h', configuration: settings)

# The numerics and the physics, without Lua. Each folder includes only those above it.
library_sources = files(
  'base/array.c',
  'base/checksum.c',
  'base/citations.c',
  'base/columns.c',
  'base/error.c',
  'base/files.c',
  'base/inputs.c',
  'base/json.c',
  'base/memory.c',
  'base/names.c',
  'base/npy.c',
  'base/text.c',
  'base/yaml_json.c',

  'numerics/contour.c',
  'numerics/interpolation.c',
  'numerics/mat3.c',
  'numerics/minimiser.c',
  'numerics/ode.c',
  'numerics/quadrature.c',
  'numerics/significance.c',
  'numerics/simd.c',

  'sm/particles.c',
  'sm/sm.c',
  'sm/trajectory.c',
  'sm/yukawas.c',

  'couplings/beta.c',
  'couplings/block.c',
  'couplings/couplings.c',
  'couplings/evolution.c',
  'couplings/format.c',
  'couplings/inputs.c',
  'couplings/low_energy.c',
  'couplings/matching.c',
  'couplings/rate.c',
  'couplings/runner.c',

  'decays/channels.c',
  'decays/dalitz.c',
  'decays/loops.c',
  'decays/meson_mixing.c',
  'decays/model.c',
  'decays/three_mesons.c',
  'decays/two_body.c',
  'decays/vertices.c',
  'decays/widths.c',

  'processes/form_factors.c',
  'processes/kaons.c',
  'processes/observable.c',
  'processes/offshell.c',
  'processes/oscillations.c',
  'processes/physics.c',
  'processes/predictor.c',
  'processes/production.c',
  'processes/transition.c',

  'measurements/catalogue.c',
  'measurements/comparison.c',
  'measurements/figures.c',
  'measurements/full_tables.c',
  'measurements/measurement.c',
  'measurements/search.c',
  'measurements/sector.c',
  'measurements/table.c',

  'analysis/chi2.c',
  'analysis/engine.c',
  'analysis/grid.c',
  'analysis/visit.c',
)

cli_sources = files(
  'bindings/arithmetic.c',
  'bindings/array_makers.c',
  'bindings/array_methods.c',
  'bindings/checks.c',
  'bindings/contour.c',
  'bindings/conversion.c',
  'bindings/couplings.c',
  'bindings/evaluation.c',
  'bindings/files.c',
  'bindings/host.c',
  'bindings/json.c',
  'bindings/measurements.c',
  'bindings/minimiser.c',
  'bindings/observables.c',
  'bindings/options.c',
  'bindings/sandbox.c',
  'bindings/sector.c',
  'bindings/statistics.c',
  'bindings/values.c',

  'cli/folders.c',
  'cli/interrupt.c',
  'cli/main.c',
)

includes = include_directories('.')
libraries = [
  cc.find_library('m'),
  dependency('gsl'),
  dependency('libcjson'),
  dependency('nettle'),
  dependency('openmp'),
  dependency('yaml-0.1'),
]
library_dependency = declare_dependency(
  link_with: static_library('alpaca', library_sources, dependencies: libraries),
  include_directories: includes,
  dependencies: libraries,
)

subdir('modules')
