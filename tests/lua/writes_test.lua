--- A write is whole or not at all, and a failed one is never silent.
local native = require("alpaca.native")
local t = require("harness")
local tables = require("alpaca.support.tables")

local SETUP <const> = [[
  local c = alpaca.ALPcouplings({ cG = 1 }, 1e4, "derivative_above")
  local scan = alpaca.Scan { model = c, x = { "ma", { 0.05, 0.1 } }, y = { "fa", { 1e4, 1e7, 1e10 } } }
  local chi2 = scan:get_chi2("Kpiinv")
  local ax = alpaca.plotting.exclusionplot(scan.x, scan.y, chi2)
  local point = { ma = 1, couplings = c, fa = 1e4 }
]]

local WRITERS <const> = {
  ["couplings.json"] = "c:save(path)",
  ["dump.json"] = "alpaca.json.dump({ 1 }, path)",
  ["sector.json"] = "alpaca.sectors.default_sectors.BKinv:save(path)",
  ["chi2.json"] = "chi2:save(path)",
  ["contour.csv"] = "chi2:contour_to_csv(scan.x, scan.y, path)",
  ["export.csv"] = "alpaca.export.csv(chi2, path)",
  ["export.npy"] = "alpaca.export.npy(chi2, path)",
  ["limit.txt"] = 'alpaca.export.axionlimits(scan:limit("Kpiinv"), path)',
  ["alp.slha"] = "alpaca.export.slha(point, path)",
  ["plot.svg"] = "ax:save(path)",
  ["plot.pdf"] = "ax:save(path)",
  ["plot.png"] = "ax:save(path, 50)",
  ["plot.html"] = "ax:save(path)",
}

local function names_in(folder)
  local names = tables.set(native.list_folder(folder))
  names["."], names[".."] = nil, nil
  return tables.keys(names)
end

t.test("with no room to write, every kind of file stays as it was", function()
  native.make_folder("full")
  -- PLplot needs a temporary file when it starts, so the limit comes after a first picture.
  local script =
    { SETUP, 'ax:save("first.svg"); assert(os.execute("prlimit --pid $PPID --fsize=0"))' }
  for name, code in pairs(WRITERS) do
    t.write("full/" .. name, "old")
    script[#script + 1] = ("do local path = 'full/%s'; print(pcall(function() %s end)) end"):format(
      name,
      code
    )
  end
  local output = t.run(table.concat(script, "\n"), "exec 2>/dev/null;")
  for name in pairs(WRITERS) do
    t.contains(output, ("cannot write 'full/%s': File too large"):format(name))
    t.equal(t.read("full/" .. name), "old", name)
  end
  t.equal(names_in("full"), tables.keys(WRITERS))
end)

t.test("a write that fails half-way gives status 1 and leaves nothing behind", function()
  native.make_folder("half")
  t.write("half/list.json", "old")
  local _, errors, status =
    t.run('alpaca.json.dump(alpaca.linspace(0, 1, 1e4), "half/list.json")', "ulimit -f 8;")
  t.contains(errors, "snippet.lua:1:", "cannot write 'half/list.json'")
  t.equal({ status, t.read("half/list.json"), names_in("half") }, { 1, "old", { "list.json" } })
end)

t.test("a full device is an error, as a path and as an open file", function()
  t.needs("/dev/full", "test -c /dev/full")
  local file <close> = io.open("/dev/full", "w")
  for _, target in ipairs({ "/dev/full", file }) do
    t.raises(function()
      t.top_philic():save(target)
    end, "No space left on device")
  end
end)

t.test("output that is lost gives status 1", function()
  t.needs("/dev/full", "test -c /dev/full")
  for _, arguments in ipairs({
    "-e 'print(1)' >/dev/full",
    "-e 'io.write(1); os.exit(0)' >/dev/full",
    "-e 'print(1)' >&-",
    "--version >/dev/full",
    "list models >/dev/full",
    "point QED_DFSZ --ma 1 --fa 1e6 beta=1 --json >/dev/full",
  }) do
    local _, errors, status = t.shell('"$alpaca" ' .. arguments)
    t.contains(errors, "cannot write to standard output")
    t.equal(status, 1, arguments)
  end
end)

t.test("a command that cannot write its file gives status 1", function()
  local _, errors, status =
    t.shell('"$alpaca" decays QED_DFSZ beta=1 --ma 0.1:1:3 -o absent/out.csv')
  t.contains(errors, "absent")
  t.equal({ status, t.exists("absent") }, { 1, false })
end)

t.test(
  "a closed pipe ends the program with a failure, whether or not SIGPIPE is ignored",
  function()
    for _, trap in ipairs({ "", "trap '' PIPE;" }) do
      for _, code in ipairs({
        "for i = 1, 1e5 do print(i) end",
        'alpaca.json.dump(alpaca.linspace(0, 1, 1e5), "/dev/stdout")',
      }) do
        t.succeeds(
          ('%s { "$alpaca" -e %s; echo $? >status; } | head -c 1'):format(trap, t.quote(code))
        )
        assert(tonumber(t.read("status")) > 0, trap .. code)
      end
    end
  end
)

t.test("Ctrl-C or a kill in mid-write leaves a whole file", function()
  t.write(
    "writer.lua",
    [[local texts = { ("a"):rep(1 << 22), ("b"):rep(1 << 22) }
      for n = 1, 1e4 do require("alpaca.support.files").write(..., texts[n % 2 + 1]) end]]
  )
  for _, signal in ipairs({ "INT", "TERM", "KILL" }) do
    native.make_folder(signal)
    local status = t.succeeds(([[
      "$alpaca" writer.lua SIGNAL/file &
      until [ -e SIGNAL/file ] && ls SIGNAL/.alpaca-* >/dev/null || ! kill -0 $!; do :; done
      kill -SIGNAL $!; wait $!; echo $?]]):gsub("SIGNAL", signal))
    local text = t.read(signal .. "/file")
    assert(tonumber(status) > 0 and text == text:sub(1, 1):rep(1 << 22), signal)
  end
  t.equal(names_in("INT"), { "file" })
end)

t.test("an error while the text is made leaves the old file", function()
  t.write("kept.json", "old")
  t.raises(function()
    alpaca.json.dump({ 1, 2, print }, "kept.json")
  end, "a function")
  t.equal(t.read("kept.json"), "old")
end)

t.test("a file keeps its permissions, and a symbolic link stays one", function()
  t.succeeds(
    "mkdir links; echo old >own; chmod 640 own; ln -s ../own links/own; ln -s new links/ahead"
  )
  alpaca.json.dump(1, "links/own")
  alpaca.json.dump(2, "links/ahead")
  t.equal({ t.read("own"), t.read("links/new") }, { "1\n", "2\n" })
  t.equal(
    t.succeeds("ls -l own | cut -c 2-10; readlink links/own; readlink links/ahead"),
    "rw-r-----\n../own\nnew\n"
  )
end)

t.test("a place that cannot take a file is named", function()
  t.succeeds("mkdir folder; ln -s loop loop")
  for _, path in ipairs({ "absent/file", "folder", "loop", "", ("x"):rep(300), ("x/"):rep(3000) }) do
    t.raises(function()
      alpaca.json.dump(1, path)
    end, "cannot write '" .. path:sub(1, 100))
  end
end)

t.test("streams and named pipes are written in place, and in order", function()
  t.succeeds([[
    mkfifo pipe; cat pipe >piped &
    echo 0 >log
    "$alpaca" -e 'io.write(1, "\n"); alpaca.json.dump(2, "/dev/stdout"); alpaca.json.dump(3, "/dev/stderr")
      print(4); alpaca.json.dump(5, "pipe")' >>log 2>&1; wait]])
  t.equal({ t.read("log"), t.read("piped") }, { "0\n1\n2\n3\n4\n", "5\n" })
end)

t.done()
