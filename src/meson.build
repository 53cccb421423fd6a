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
library_sources = []
subdir('base')
subdir('numerics')
subdir('sm')
subdir('couplings')
subdir('decays')
subdir('production')
subdir('observables')
subdir('families/alp')
subdir('families/flavour')
subdir('families/beam_dumps')
subdir('families/astrophysics')
subdir('families/colliders')
subdir('families/precision')
subdir('measurements')
subdir('analysis')

cli_sources = []
subdir('bindings')
subdir('cli')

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
