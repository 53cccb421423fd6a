-- `alpaca data`. Most tests use a copy of the program whose catalogue pins four made-up tables.
local native = require("alpaca.native")
local processes = require("processes")
local t = require("harness")

local server <close> = processes.server()
local program = processes.copy_of_program("program")

local PATHS <const> = { "curves/one.txt", "curves/two (50%).txt", "three.txt", "four.txt" }
local content, entries = {}, {}
native.make_folder("served/curves")
for n, path in ipairs(PATHS) do
  content[path] = ("0.1 %de-7\n2.0 %de-7\n"):format(n, n)
  t.write("served/" .. path, content[path])
  entries[n] = {
    observable = "B+ -> K+ a",
    experiment = "Test " .. n,
    signature = "flat",
    kind = "limit",
    cl = 0.9,
    mass = { 0.1, 2 },
    summary = { windows = { { 0.1, 2 } }, value = { 9e-7 } },
    table = {
      path = path,
      layout = "points",
      bytes = #content[path],
      sha256 = t.succeeds("{ sha256sum || shasum -a 256; } <" .. t.quote("served/" .. path))
        :match("%x+"),
    },
  }
end
alpaca.json.dump({
  version = 1,
  tables = { repository = "http://127.0.0.1:1", commit = "none" },
  measurements = entries,
}, "program/data/measurements.json")

local function command(folder, words, environment)
  return ("exec env ALPACA_TABLES=%s %s %s %s"):format(folder, environment or "", program, words)
end

local function install(folder, source)
  return t.shell(command(folder, "data install --from " .. t.quote(source)))
end

local function status(folder)
  local output, _, code = t.shell(command(folder, "data status"))
  return output, code
end

-- Every file in the folder, temporary ones too, with its content.
local function files_in(folder)
  local found = {}
  for path in t.shell(("cd %s && find . -type f"):format(folder)):gmatch("%./([^\n]+)") do
    found[path] = t.read(folder .. "/" .. path)
  end
  return found
end

local function with_fault(folder, path, bytes)
  t.succeeds("cp -r served " .. folder)
  if bytes then
    t.write(folder .. "/" .. path, bytes)
  else
    os.remove(folder .. "/" .. path)
  end
end

local function needs_server()
  return server or t.skip("python3 is not installed")
end

-- Each row mends one damaged table from a server that follows a script. They all wait at once.
-- stylua: ignore
local DOWNLOADS <const> = {
  { "follows a redirect", "redirect", requests = 2 },
  { "tries again after 500, 503 and 429", "500,503,429,ok", requests = 4, timeout = 0.5 },
  { "pauses after a 429", "429,ok", requests = 2, timeout = 1.5, pause = 1.5 },
  { "waits as long as Retry-After says", "429-after-1,ok", requests = 2, pause = 1 },
  { "tries again after a stall and after silence", "stall,silence,ok", requests = 3, timeout = 0.5 },
  { "tries again after truncated and wrong bytes", "truncate,short,wrong,ok", requests = 4 },
  { "waits for a slow server that keeps sending", "slow", requests = 1, timeout = 1 },
  { "does not repeat a 404", "404", requests = 1, fails = "answered 404" },
  { "gives up on 500", "500", requests = 4, fails = "answered 500" },
  { "gives up on 429", "429", requests = 4, timeout = 0.3, fails = "answered 429" },
  { "does not wait for an hour", "429-after-3600", requests = 1, fails = "answered 429" },
  { "gives up on stalls", "stall", requests = 3, timeout = 0.25, fails = "timed out after 1 s" },
  { "gives up on truncated answers", "truncate", requests = 4, fails = "bytes remaining" },
  { "refuses a file of the wrong size", "short", requests = 4, fails = "9 bytes instead of 18" },
  { "refuses wrong bytes of the right size", "wrong", requests = 4, fails = "SHA-256" },
  { "gives up on endless redirects", "loop", requests = 11, fails = "redirects" },
}
local jobs = {}
for n, row in ipairs(server and DOWNLOADS or {}) do
  with_fault("row" .. n, PATHS[2], "damaged")
  local words = "data install --from " .. server:url("row" .. n, row[2])
  jobs[n] = processes.start(command("row" .. n, words, "ALPACA_TIMEOUT=" .. (row.timeout or "")))
end

t.test("status says that nothing is installed", function()
  local output, code = status("nowhere")
  t.equal(code, 0)
  t.contains(output, "Folder: nowhere", "0 of 4", "summary", "alpaca data install")
  t.equal(t.exists("nowhere"), false)
end)

t.test(
  "install copies from a folder, shows progress, and has nothing to do a second time",
  function()
    local output, errors, code = install("new/tables", "served")
    t.equal(code, 0)
    t.contains(output, "All 4 tables", "(4 new)", "arXiv:2508.08354")
    t.contains(errors, "[1/4] curves/one.txt", "[4/4] four.txt")
    t.equal(files_in("new/tables"), content)
    t.contains(install("new/tables", "served/"), "(0 new)")
    output, code = status("new/tables")
    t.equal(code, 0)
    t.contains(output, "4 of 4", "full tier")
  end
)

t.test("on a terminal the progress is a bar", function()
  t.needs("the script of util-linux", "script -qec true /dev/null")
  local line = command("barred", "data install --from served")
  t.contains(t.succeeds(("script -qec %s /dev/null"):format(t.quote(line))), "tables [###", "25%")
end)

t.test("the default folder is under XDG_DATA_HOME", function()
  t.succeeds(command("", "data install --from served", 'XDG_DATA_HOME="$PWD/xdg"'))
  t.equal(files_in("xdg/alpaca/tables"), content)
end)

t.test("a folder's wrong and missing files are named, and its good ones are taken", function()
  with_fault("faulty", PATHS[1], content[PATHS[2]])
  os.remove("faulty/three.txt")
  local output, errors, code = install("partial", "faulty")
  t.equal({ output, code }, { "", 1 })
  t.contains(errors, "one.txt: damaged: its SHA-256", "three.txt: missing", "2 of 4 are installed")
  t.equal(files_in("partial"), { [PATHS[2]] = content[PATHS[2]], [PATHS[4]] = content[PATHS[4]] })
  t.contains(install("partial", "served"), "(2 new)")
  t.contains(install("partial", "faulty"), "(0 new)")
  t.equal(files_in("partial"), content)
end)

t.test("a damaged or missing table gives way to its summary, with a warning", function()
  local read = t.write(
    "read.lua",
    [[local data = alpaca.experimental_data
      print(data.tables(arg[1]), data.get_measurements("B+ -> K+ a")["Test 3"]:get_sigma_right(1, 1))]]
  )
  local good = t.succeeds(command("served", read))
  t.contains(good, "full")
  for folder, bytes in pairs({ flipped = content[PATHS[1]], emptied = "", removed = false }) do
    with_fault(folder, "three.txt", bytes)
    local output, errors, code = t.shell(command(folder, read))
    local summary = t.succeeds(command(folder, read .. " summary"))
    assert(summary:match("\t.*") ~= good:match("\t.*"))
    t.equal({ output, code }, { "full" .. summary:match("\t.*"), 0 })
    t.contains(
      errors,
      "read.lua:2: warning",
      folder,
      "'three.txt'",
      "Test 3",
      "alpaca data install"
    )
    output, code = status(folder)
    t.equal(code, 1)
    t.contains(output, "3 of 4", bytes and "three.txt: damaged" or "three.txt: missing", "to mend")
    t.contains(install(folder, "served"), "(1 new)")
    t.equal(t.succeeds(command(folder, read)), good)
  end
end)

t.test("a χ² falls back entry by entry, and its tier is then mixed", function()
  with_fault("lacking", "three.txt", false)
  local compare = t.write(
    "compare.lua",
    [[alpaca.experimental_data.tables(arg[1])
      local c = alpaca.ALPcouplings({ cqL = 1 }, 1e4, "derivative_above")
      local chi2 = alpaca.statistics.get_chi2("B+ -> K+ a", 1, c, 1e3)
      print(chi2.tier)
      for _, part in ipairs(chi2:split_measurements()) do print(part:chi2_tot()) end]]
  )
  local function lines(words, folder)
    local output, errors = t.succeeds(command(folder, words))
    return { output:match(("(.-)\n"):rep(5)) }, errors
  end
  local full, summary = lines(compare, "served"), lines(compare .. " summary", "served")
  local mixed, errors = lines(compare, "lacking")
  assert(full[4] ~= summary[4] and full[5] ~= summary[5])
  t.equal(mixed, { "mixed", full[2], full[3], summary[4], full[5] })
  t.equal(select(2, errors:gsub("three.txt", "")), 1)
  local output, warned = t.succeeds(command("lacking", "point e_DFSZ --ma 1 --fa 1e3 --json"))
  t.equal(alpaca.json.decode(output).tables, "mixed")
  t.contains(warned, "'three.txt'", "missing")
end)

t.test("wrong usage has status 2, and a wrong place status 1", function()
  t.write("plain", "")
  for _, row in ipairs({
    { "unused", "data", 2, "install or status" },
    { "unused", "data stats", 2, "did you mean 'status'" },
    { "unused", "data status --from served", 2, "--from goes with install" },
    { "unused", "data install --from absent", 1, "'absent' is neither a folder nor" },
    { "unused", "data install --from ftp://127.0.0.1:1", 1, "neither a folder nor" },
    { "unused", "data install --from http://127.0.0.1:1", 1, "0 of 4 are installed" },
    { "unused", "data install --from http://127.0.0.1:1", 1, "ALPACA_TIMEOUT", "ALPACA_TIMEOUT=x" },
    { "plain", "data install --from served", 1, "cannot create the folder 'plain/curves'" },
  }) do
    local output, errors, code = t.shell(command(row[1], row[2], row[5]))
    t.equal({ output, code }, { "", row[3] }, row[2])
    t.contains(errors, row[4])
  end
  t.equal(t.exists("unused"), false)
end)

t.test("install downloads each table once, and never a good one again", function()
  needs_server()
  t.contains(install("fetched", server:url("fresh", "ok/")), "(4 new)")
  t.equal(files_in("fetched"), content)
  t.contains(install("fetched", server:url("fresh", "wrong")), "(0 new)")
  t.equal(files_in("fetched"), content)
  t.equal(#server:requests("fresh"), 4)
end)

t.test("install keeps one connection", function()
  needs_server()
  t.contains(install("kept", server:url("kept", "keep")), "(4 new)")
  local requests = server:requests("kept")
  t.equal({ #requests, requests[4].keys }, { 4, requests[1].keys }, "the client's port")
end)

t.test("install stops at a lasting rate limit, and goes on from there", function()
  needs_server()
  local url = server:url("limited", "429-after-3600,ok")
  for installed = 0, 3 do
    t.contains(select(2, install("limited", url)), installed .. " of 4 are installed")
  end
  t.contains(install("limited", url), "(1 new)")
  t.equal({ files_in("limited"), #server:requests("limited") }, { content, 8 })
end)

t.test("install stops asking a server that has none of the tables", function()
  needs_server()
  t.equal(select(3, install("none", server:url("none", "404"))), 1)
  t.equal({ #server:requests("none"), t.exists("none") }, { 3, false })
end)

for signal, code in pairs({ INT = 1, KILL = 128 + 9 }) do
  t.test(("install goes on after SIG%s in the middle of a download"):format(signal), function()
    needs_server()
    local url = server:url(signal, "stall,ok")
    with_fault(signal, PATHS[3], false)
    local job = processes.start(command(signal, "data install --from " .. url, "ALPACA_TIMEOUT=99"))
    processes.await("the request", function()
      return #server:requests(signal) > 0
    end)
    job.signal(signal)
    t.equal(select(3, job.wait()), code)
    t.equal(files_in(signal)[PATHS[3]], nil)
    t.contains(install(signal, url), "(1 new)")
    t.equal({ files_in(signal), #server:requests(signal) }, { content, 2 })
  end)
end

t.test("the real tables install from a folder and from a server", function()
  t.full_tables()
  needs_server()
  t.succeeds(("ln -s %s served/real"):format(t.quote(native.tables_folder)))
  for folder, source in pairs({
    copied = "served/real",
    loaded = server:url("real", "redirect/real"),
  }) do
    local real = ('ALPACA_TABLES=%s "$alpaca" '):format(folder)
    t.contains(t.succeeds(real .. "data install --from " .. source), "All ")
    t.contains(t.succeeds(real .. "data status"), "full tier")
  end
  t.succeeds("diff -r copied loaded")
  local _, errors = t.shell('ALPACA_TABLES=unfilled "$alpaca" data install --from program')
  t.contains(errors, ": missing\n  and ", " more\n0 of ")
end)

for n, row in ipairs(DOWNLOADS) do
  t.test("install " .. row[1], function()
    needs_server()
    local _, errors, code = jobs[n].wait()
    t.equal(code, row.fails and 1 or 0, errors)
    local expected = require("alpaca.support.tables").merged(content)
    if row.fails then
      t.contains(
        errors,
        PATHS[2],
        row.fails,
        "3 of 4 are installed",
        "again",
        "git clone",
        "--from"
      )
      expected[PATHS[2]] = "damaged"
    end
    t.equal(files_in("row" .. n), expected)
    local requests = server:requests("row" .. n)
    t.equal(#requests, row.requests, "the number of requests")
    assert(not row.pause or requests[2].time - requests[1].time >= row.pause - 0.001)
  end)
end

t.done()
