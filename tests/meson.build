in_scratch = find_program('in_scratch.sh')
test_environment = {
  'ALPACA_SOURCE': meson.project_source_root(),
  'ALPACA_PROGRAM': alpaca.full_path(),
  'LUA_PATH': meson.current_source_dir() / 'lua' / '?.lua',
  'CMOCKA_MESSAGE_OUTPUT': 'TAP',
}

# Every file named *_test.lua or *_test.c is a test; reconfigure after adding one.
listing = run_command('sh', '-c', 'cd "$0" && ls lua/*_test.lua c/*_test.c', meson.current_source_dir(), check: false)
cmocka = dependency('cmocka', required: false)

foreach path : listing.stdout().split()
  name = path.replace('/', '-').split('_test.')[0]
  if path.endswith('.lua')
    arguments = [alpaca, files(path)]
  elif cmocka.found()
    arguments = executable(
      name,
      path,
      'c/support.c',
      dependencies: [library_dependency, cmocka],
      build_by_default: false,
    )
  else
    continue
  endif
  # The longest begin first, so that the others run beside them.
  priority = name in ['lua-installation', 'lua-release'] ? 1 : 0
  test(name, in_scratch, args: arguments, env: test_environment, depends: modules, timeout: 600, priority: priority)
endforeach

# Declared so that the linters know how to compile it; tests/fuzz/run builds the fuzzer itself.
fuzz = static_library(
  'fuzz',
  files('fuzz/lua_host.c', 'fuzz/parsers.c'),
  dependencies: [library_dependency, lua],
  build_by_default: false,
)

extras = [fuzz]
bench_arguments = []
if openmp.found() and cc.has_link_argument('-Wl,--wrap=vector_exp')
  floor = executable(
    'floor',
    'bench/floor.c',
    objects: alpaca.extract_all_objects(recursive: false),
    dependencies: [early_openmp, library_dependency, lua],
    link_args: ['-Wl,--wrap=vector_exp,--wrap=vector_expm1,--wrap=vector_log,--wrap=vector_log1p'],
    build_by_default: false,
  )
  configure_file(output: 'source-folder', command: ['printf', '%s\\n', '..' / to_source], capture: true)
  extras += floor
  bench_arguments += floor
endif
alias_target('extras', extras)
benchmark(
  'work',
  alpaca,
  args: [files('bench/run.lua'), bench_arguments],
  env: test_environment,
  depends: modules,
  timeout: 1800,
  verbose: true,
)
