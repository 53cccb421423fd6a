# Lua modules that are loaded on first use, so that start-up does not pay for their libraries.
# Each is optional: it has an option in meson_options.txt, a row in `module_libraries` here, and a
# row in bindings/searcher.c, which tells a user who lacks it what to install.

# Not every MPI has a pkg-config file; meson then asks its compiler wrapper.
mpi = dependency('', required: false)
if get_option('mpi').allowed()
  mpi = dependency('mpi-c', 'ompi-c', 'mpich', 'impi', required: false)
endif
if not mpi.found()
  mpi = dependency('mpi', language: 'c', required: get_option('mpi'))
endif

# Nor has the libedit of macOS. Each version of libedit imitates another part of readline.
readline = dependency('', required: false)
if get_option('readline').allowed()
  readline = dependency('readline', 'libedit', required: false)
endif
if not readline.found()
  readline = cc.find_library('edit', has_headers: 'editline/readline.h', required: get_option('readline'))
endif
if readline.found()
  editor = configuration_data()
  is_gnu = cc.has_function('rl_bind_keyseq', dependencies: readline)
  editor.set('READLINE_HEADER', is_gnu ? '"readline/readline.h"' : '"editline/readline.h"')
  editor.set('HISTORY_HEADER', is_gnu ? '"readline/history.h"' : '"editline/readline.h"')
  stand_ins = {
    'append_history': ['append_history(count, path)', 'write_history(path)'],
    'rl_callback_sigcleanup': ['rl_callback_sigcleanup()', '((void)0)'],
    'rl_free_line_state': ['rl_free_line_state()', '((void)0)'],
  }
  foreach function, macro : stand_ins
    if not cc.has_function(function, dependencies: readline)
      editor.set(macro[0], macro[1])
    endif
  endforeach
  configure_file(output: 'line_editor.h', configuration: editor)
endif

module_libraries = {
  'http': dependency('libcurl', version: '>=7.66', required: get_option('curl')),
  'mpi': mpi,
  'plplot': dependency('plplot', required: get_option('plplot')),
  'readline': readline,
  'zmq': dependency('libzmq', version: '>=4.1', required: get_option('zmq')),
}
further_sources = {'zmq': ['jupyter.c', 'jupyter_server.c', 'jupyter_text.c']}
further_libraries = {'zmq': [nettle, dependency('libcjson')]}

modules = []
foreach name, library : module_libraries
  summary(name, library.found(), bool_yn: true, section: 'Optional parts')
  if library.found()
    modules += shared_module(
      'alpaca_' + name,
      name + '.c',
      further_sources.get(name, []),
      name_prefix: '',
      name_suffix: 'so',
      c_args: '-D_GNU_SOURCE',
      include_directories: includes,
      dependencies: [
        library.as_system(),
        further_libraries.get(name, []),
        lua,
        cc.find_library('m'),
        dependency('dl'),
        dependency('threads'),
      ],
      install: true,
      install_dir: modules_folder,
    )
  endif
endforeach
summary('threads', openmp.found(), bool_yn: true, section: 'Optional parts')
