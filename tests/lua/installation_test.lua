-- From a clone and from an archive to a figure, outside the checkout. Both hold what is committed.
local t = require("harness")

local MAIN_JOB = "exclude QED_DFSZ beta=pi/4 --ma 0.01:10:40 --fa 1e3:1e9:40 -o "

local function needs_checkout()
  t.needs("git")
  if not t.exists(t.root .. "/.git") then
    t.skip("the sources are no git checkout")
  elseif t.exists("/proc/self/maps") and t.read("/proc/self/maps"):find("libasan") then
    t.skip("it builds its own program, so sanitizers add nothing")
  end
end

local function check_figure(output, path)
  t.contains(output, "Excluded at 95% CL")
  t.contains(t.read(path):sub(1, 5), "%PDF")
end

t.test("./run in a fresh clone builds, draws, and then adds no output", function()
  needs_checkout()
  t.succeeds(("git clone --quiet %s 'a clone'"):format(t.quote("file://" .. t.root)))
  check_figure(t.succeeds("'a clone/run' " .. MAIN_JOB .. "clone.pdf"), "clone.pdf")
  t.equal({ t.succeeds("'a clone/run' -e 'print(1)'") }, { "1\n", "" })
  t.equal(t.succeeds("git -C 'a clone' status --porcelain"), "")
end)

local function installed()
  needs_checkout()
  assert(t.exists("moved prefix"), "the installation failed")
end

t.test("an archive installs a program that outlives its sources and its prefix", function()
  needs_checkout()
  t.succeeds([[
    meson dist -C 'a clone/build' --no-tests --formats gztar &&
    tar -xf 'a clone'/build/meson-dist/alpaca-*.tar.gz && rm -rf 'a clone' && mv alpaca-* sources &&
    meson setup sources/build sources --prefix "$PWD/prefix" -Doptimization=0 &&
    meson install -C sources/build && rm -rf sources && mv prefix 'moved prefix']])
  check_figure(
    t.succeeds("'moved prefix/bin/alpaca' " .. MAIN_JOB .. "installed.pdf"),
    "installed.pdf"
  )
  t.contains(t.succeeds([[echo 'help(alpaca.Scan)' | 'moved prefix/bin/alpaca']]), "Example:")
end)

t.test("the annotations and the pages are installed", function()
  installed()
  t.contains(
    t.read("moved prefix/share/alpaca/lua/alpaca/meta/array.lua"),
    "---@meta",
    "function Array:map"
  )
  t.contains(t.read("moved prefix/share/alpaca/lua/alpaca/observables/init.lua"), "---@param ma")
  assert(t.exists("moved prefix/share/doc/alpaca/doc/tutorial.md"))
end)

local function options_in(text)
  local options = {}
  for option in text:gmatch("[%s[](%-%-?%a+)") do
    options[option] = true
  end
  return options
end

t.test("the man page has every option", function()
  installed()
  t.needs("man")
  local page, warnings =
    t.succeeds("LC_ALL=C man --warnings -l 'moved prefix/share/man/man1/alpaca.1'")
  t.equal(warnings, "")
  for _, command in ipairs({ "", "exclude", "decays", "point", "data" }) do
    for option in pairs(options_in(t.succeeds(('"$alpaca" %s --help'):format(command)))) do
      t.contains(page, option)
    end
  end
end)

local function completions(...)
  t.write(
    "complete.bash",
    [[
    . "moved prefix/share/bash-completion/completions/alpaca"
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _alpaca "$1" "${@: -1}" "${@: -2:1}"
    printf ' %s' "${COMPREPLY[@]}"]]
  )
  return (t.succeeds(('bash complete.bash "$alpaca" %s'):format(table.concat({ ... }, " "))))
end

t.test("bash completes commands, models, sectors and every option", function()
  installed()
  t.equal(completions("exc"), " exclude")
  t.equal(completions("point", "QE"), " QED_DFSZ")
  t.equal(completions("exclude", "BC9", "--sectors", "bsa"), " bsa_lfu bsa_lfv")
  t.equal(completions("point", "BC9", "--conventions", "a"), " alpaca-1.1")
  for _, command in ipairs({ "exclude", "decays", "point" }) do
    local expected = options_in(t.succeeds(('"$alpaca" %s --help'):format(command)) .. " --help")
    t.equal(options_in(completions(command, "BC9", "-")), expected, command)
  end
end)

t.done()
