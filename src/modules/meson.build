# Lua modules that are loaded on first use, so that start-up does not pay for their libraries.
module_libraries = {
  'http': dependency('libcurl', version: '>=7.85'),
  'mpi': dependency('ompi-c', required: get_option('mpi')),
  'plplot': dependency('plplot'),
  'readline': dependency('readline'),
}

modules = []
foreach name, library : module_libraries
  if library.found()
    modules += shared_module(
      'alpaca_' + name,
      name + '.c',
      name_prefix: '',
      c_args: '-D_GNU_SOURCE',
      # Their libraries start threads and register exit handlers, so they must stay loaded.
      link_args: '-Wl,-z,nodelete',
      include_directories: includes,
      dependencies: [library.as_system(), lua, cc.find_library('m'), dependency('threads')],
      install: true,
      install_dir: modules_folder,
    )
  endif
endforeach
