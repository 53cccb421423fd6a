-- Contexts, .bib files and the report, against a server on loopback that acts as INSPIRE-HEP.
local native = require("alpaca.native")
local processes = require("processes")
local t = require("harness")
local tables = require("alpaca.support.tables")

local biblio, citations = alpaca.biblio, alpaca.biblio.citations
local server <close> = processes.server()

local NO_NETWORK <const> = "http://127.0.0.1:1/api"
local OLD <const> = "@book{Mine:1999a, title = {Precious}}\n"

-- Cites the keys in its arguments after the first, and writes them to the first.
t.write(
  "cite.lua",
  [[local usage = require("alpaca.biblio.usage")
    usage.record(usage.fixed({ table.unpack(arg, 2) }))
    print(alpaca.biblio.citations.generate_bibtex(arg[1]))]]
)

local function needs_server()
  return server or t.skip("python3 is not installed")
end

-- Each name has its own cache and log. Without a script there is no network.
local function environment(name, script)
  return ("XDG_CACHE_HOME=$PWD/%s.cache ALPACA_INSPIRE_URL=%s "):format(
    name,
    script and needs_server():url(name, script) or NO_NETWORK
  )
end

local function command(name, script, keys)
  return ('%s "$alpaca" cite.lua %s.bib %s'):format(environment(name, script), name, keys)
end

-- All but the last, which is always the paper on ALPaca.
local function keys_in(path)
  local keys = {}
  for key in t.read(path):gmatch("@%a+{([^,]*),") do
    keys[#keys + 1] = key
  end
  t.equal(table.remove(keys), "Alda:2025nsz")
  return keys
end

-- Each row asks a server that follows a script for three keys, over an existing file.
-- stylua: ignore
local ANSWERS <const> = {
  { "errors beside the data", "ok", requests = 2 },
  { "errors inside the data", "inside", requests = 2 },
  { "429, after which it waits 5 s", "429,ok", requests = 3, pause = 5 },
  { "500 at both steps, and a redirect", "500,ok+503,truncate,redirect", requests = 6 },
  { "a time-out at both steps", "silence,ok+stall,ok", requests = 4, timeout = 1 },
  { "nothing but silence", "silence", requests = 3, timeout = 0.25, fails = "timed out" },
  { "nothing but 500", "500", requests = 4, fails = "answered 500" },
  { "400 for every key", "400", requests = 1, fails = "found none of the references" },
  { "a page instead of JSON", "html", requests = 1, fails = "not understood" },
  { "a download that is gone", "ok+404", requests = 2, fails = "answered 404" },
  { "a page instead of BibTeX", "ok+html", requests = 2, fails = "lacks some entries" },
  { "half of the BibTeX", "ok+short", requests = 2, fails = "lacks some entries" },
}
local jobs = {}
for n, row in ipairs(server and ANSWERS or {}) do
  t.write(("row%d.bib"):format(n), OLD)
  jobs[n] = processes.start(
    ("ALPACA_TIMEOUT=%s "):format(row.timeout or "")
      .. command("row" .. n, row[2], "A:2020a B:2020b Nobody:2020a")
  )
end

local function run()
  alpaca.branching_ratio("B+ -> K+ a", 1, t.top_philic(), 1e6)
end

local function benchmark()
  alpaca.benchmarks.BC9(1e-4, 1e3)
end

local function keys_of(work)
  local _ <close> = biblio.citations_context({ merge = false })
  work()
  return citations.keys()
end

t.test("a context starts empty, and without merge leaves nothing behind", function()
  local outer = keys_of(function()
    benchmark()
    local inner = keys_of(run)
    assert(#inner > 0 and not tables.set(inner)["Beacham:2019nyx"])
    t.equal(keys_of(run), inner, "the keys of a repeated calculation")
  end)
  t.equal(outer, keys_of(benchmark))
  assert(tables.set(outer)["Beacham:2019nyx"])
  t.equal(citations.keys(), {})
end)

t.test("a context merges by default, one level up, also after an error", function()
  local both = tables.keys(tables.set(tables.joined(keys_of(run), keys_of(benchmark))))
  for _, arguments in ipairs({ {}, { true }, { { merge = true } }, { {} } }) do
    local outer = keys_of(function()
      benchmark()
      t.raises(function()
        local _ <close> = biblio.citations_context(table.unpack(arguments))
        run()
        error("stop")
      end, "stop")
    end)
    t.equal(outer, both)
  end
  t.equal(citations.keys(), {})
end)

t.test("bad arguments and paths are errors at the user's line", function()
  local chi2
  keys_of(function()
    chi2 = alpaca.statistics.get_chi2("BKinv", 1, t.top_philic(), 1e6)
  end)
  for _, row in ipairs({
    { biblio.citations_context, { merg = true }, "did you mean 'merge'" },
    { biblio.citations_context, { merge = "no" }, "true or false" },
    { citations.generate_bibtex, nil, "'filename' is missing" },
    { citations.generate_bibtex, "absent/a.bib", "cannot write 'absent/a.bib'" },
    { citations.generate_bibtex, ".", "cannot write '.'" },
  }) do
    t.raises(function()
      row[1](row[2])
    end, row[3])
  end
  t.raises(function()
    chi2:citation_report("./")
  end, "the name of a file")
end)

t.test("entries are fetched in one request, and a second run needs no network", function()
  local keys = "B:2020b A:2020a Collaboration:2928094 Nobody:2020a Twice:2020a"
  local output, errors = t.succeeds(command("twice", "ok/", keys))
  t.equal(output, "true\n")
  t.contains(errors, "not found on INSPIRE-HEP: Nobody:2020a, Twice:2020a")
  t.equal(keys_in("twice.bib"), { "A:2020a", "B:2020b", "Collaboration:2928094" })
  t.equal(server:requests("twice")[1].keys, "A:2020a,B:2020b,Nobody:2020a,Twice:2020a")
  local first = t.read("twice.bib")
  t.contains(first, [[M{\"u}ller]], "% Not found on INSPIRE-HEP:\n%   Nobody:2020a\n%   Twice")

  os.remove("twice.bib")
  t.equal({ t.succeeds(command("twice", nil, keys)) }, { output, errors })
  t.equal(t.read("twice.bib"), first)
  t.succeeds(command("twice", "ok", keys .. " C:2020c"))
  t.equal({ #server:requests("twice"), server:requests("twice")[3].keys }, { 4, "C:2020c" })
  t.equal(t.succeeds(command("twice", "ok", keys .. " Nobody:2021a")), "true\n", "after a 400")
end)

t.test("keys go 40 at a time, and a part that fails loses none of the others", function()
  local keys = {}
  for n = 1, 85 do
    keys[n] = ("%s:%d"):format(n <= 40 and "Nobody" or "Somebody", 1900 + n)
  end
  t.equal(t.succeeds(command("many", "ok,ok,404,ok", table.concat(keys, " "))), "false\n")
  t.equal(#keys_in("many.bib"), 40)
  t.equal(t.succeeds(command("many", "ok,ok,404,ok", table.concat(keys, " "))), "true\n")
  local sizes = tables.map(server:requests("many"), function(request)
    return request.method == "POST" and select(2, request.keys:gsub(":", ""))
  end)
  t.equal({ sizes, #keys_in("many.bib") }, { { 40, 40, 5, 5 }, 45 })
end)

t.test("without a network it writes what is known and the keys, and says so", function()
  t.write("offline.bib", "")
  local output, errors = t.succeeds(command("offline", nil, "A:2020a Collaboration:2928094"))
  t.equal(output, "false\n")
  t.contains(errors, "cite.lua:3: warning", "network", "'offline.bib' is incomplete: it has 2 ")
  t.equal(keys_in("offline.bib"), { "Collaboration:2928094" })
  t.contains(t.read("offline.bib"), "% Not fetched", "%   A:2020a\n")
  t.contains(t.succeeds(environment("offline") .. '"$alpaca" cite.lua /dev/stdout A:1'), "%   A:1")
end)

t.test("an existing file is replaced only by a complete one", function()
  t.write("kept.bib", OLD)
  t.contains(select(2, t.succeeds(command("kept", nil, "A:2020a"))), "'kept.bib' is left as it was")
  t.equal(t.read("kept.bib"), OLD)
  t.contains(t.read("kept.bib.incomplete"), "%   A:2020a")
  t.succeeds(command("kept", "ok", "A:2020a"))
  t.equal({ keys_in("kept.bib"), t.exists("kept.bib.incomplete") }, { { "A:2020a" }, false })
end)

t.test("the user's entry for a key that INSPIRE lacks stays in the file", function()
  t.write("own.bib", OLD .. "@misc{Nobody:2020a, title = {A {talk}}}")
  t.equal({ t.succeeds(command("own", "ok", "A:2020a Nobody:2020a")) }, { "true\n", "" })
  t.equal(keys_in("own.bib"), { "A:2020a", "Nobody:2020a" })
end)

t.test(
  "the sample cache is read, and keys that were unknown long ago are asked for again",
  function()
    native.make_folder("sample.cache/alpaca")
    t.write(
      "sample.cache/alpaca/inspire.json",
      t.read(t.root .. "/tests/samples/inspire-cache-1.json")
    )
    local keys = "Known:2020a Late:2020a Nobody:2020a"
    t.equal(t.succeeds(command("sample", nil, keys)), "true\n")
    t.contains(t.read("sample.bib"), "From the cache", "%   Late:2020a")
    t.succeeds(command("sample", "ok", keys))
    t.equal(keys_in("sample.bib"), { "Known:2020a", "Late:2020a" })
    t.equal(server:requests("sample")[1].keys, "Late:2020a,Nobody:2020a")
  end
)

t.test(
  "a damaged cache is filled again, and one that cannot be written is only a warning",
  function()
    native.make_folder("damaged.cache/alpaca")
    for _, text in ipairs({
      '{"version":1,"ent',
      "7",
      '{"version":1,"entries":{"A:2020a":3},"unknown":2}',
    }) do
      t.write("damaged.cache/alpaca/inspire.json", text)
      t.equal({ t.succeeds(command("damaged", "ok", "A:2020a")) }, { "true\n", "" })
    end
    t.equal(#server:requests("damaged"), 6)
    t.write("blocked.cache", "")
    t.contains(select(2, t.succeeds(command("blocked", "ok", "A:2020a"))), "cannot keep")
    t.equal(keys_in("blocked.bib"), { "A:2020a" })
  end
)

local function compiled(name, with_bibtex)
  t.needs("pdflatex")
  t.needs("pdftotext")
  local latex = ("TEXMFVAR=$PWD/texmf pdflatex -halt-on-error -no-shell-escape %s"):format(name)
  t.succeeds(
    with_bibtex and ("%s && bibtex %s && %s && %s"):format(latex, name, latex, latex) or latex
  )
  return (t.succeeds(("pdftotext -layout %s.pdf -"):format(name)))
end

t.test("the report of every measurement compiles, with all its references", function()
  local output = t.succeeds(
    environment("all", "ok")
      .. '"$alpaca" '
      .. t.write(
        "all.lua",
        [[local couplings = alpaca.ALPcouplings({ cG = 1 }, 1e4, "derivative_above")
      local chi2 = alpaca.statistics.get_chi2("all", 1, couplings, 1e6, { exclude_projections = false })
      chi2:citation_report("all_chi2")
      print(#chi2:get_measurements())]]
      )
  )
  t.equal(select(2, t.read("all_chi2.tex"):gsub("\n%$", "")), tonumber(output), "the rows")
  local text = compiled("all_chi2", true)
  t.contains(
    text,
    "Belle II",
    "Belle-II:2020jti [",
    "10.58 GeV",
    ("[%d]"):format(#keys_in("all_chi2.bib"))
  )
  t.lacks(text, "?")
  t.equal(t.read("all_chi2.log"):match("Overfull[^\n]*"), nil)
end)

t.test("users' names stay text in the report, which compiles without a network too", function()
  local names = {
    "R&D 100% #1",
    "{a_b^c} ~$x",
    [[\input{absent} \\]],
    '[<a|b>] "q" !`',
    "Zürich μ→γ 実験\n\n2",
  }
  for _, name in ipairs(names) do
    alpaca.experimental_data.add({
      observable = "B+ -> K+ a",
      experiment = name,
      cite = name == names[1] and { "O'Neil_x:2020a+b" } or nil,
      signature = "flat",
      kind = "limit",
      cl = 0.9,
      value = 1e-5,
    })
  end
  local chi2 = alpaca.statistics.get_chi2("B+ -> K+ a", 1, t.top_philic(), 1e6)
  chi2[1]:citation_report("names.tex")
  t.contains(t.read("names.bib"), "%   O'Neil_x:2020a+b")
  t.contains(
    compiled("names"),
    "R&D 100% #1",
    "$x",
    [[\input{absent} \\]],
    '[<a|b>] "q" !',
    "[U+5B9F]"
  )
end)

t.test("the example finishes with and without a network", function()
  local example = '"$alpaca" ' .. t.quote(t.root .. "/examples/citations.lua")
  t.contains(t.succeeds(environment("example") .. example), "Run it again with a network")
  t.contains(t.read("bibliography.bib"), "%   DiLuzio:2020wdo")
  t.contains(t.succeeds(environment("example", "ok") .. example), "Wrote them")
  local all, block = tables.set(keys_in("bibliography.bib")), keys_in("bibliography_block.bib")
  for _, key in ipairs(block) do
    assert(all[key] and key ~= "DiLuzio:2020wdo", key)
  end
  assert(#block > 0 and all["DiLuzio:2020wdo"] and #keys_in("my_chi2.bib") > 0)
end)

for n, row in ipairs(ANSWERS) do
  t.test("INSPIRE answers with " .. row[1], function()
    needs_server()
    local output, errors, status = jobs[n].wait()
    local path, requests = ("row%d.bib"):format(n), server:requests("row" .. n)
    t.equal({ output, status }, { row.fails and "false\n" or "true\n", 0 }, errors)
    t.equal(#requests, row.requests, "the number of requests")
    assert(not row.pause or requests[2].time - requests[1].time >= row.pause - 0.001)
    if row.fails then
      t.contains(errors, row.fails, "is left as it was")
      t.equal(t.read(path), OLD)
      t.contains(t.read(path .. ".incomplete"), "%   B:2020b")
      t.succeeds(command("row" .. n, "ok", "A:2020a B:2020b Nobody:2020a"))
    else
      t.contains(errors, "not found on INSPIRE-HEP: Nobody:2020a")
    end
    t.equal(keys_in(path), { "A:2020a", "B:2020b" })
  end)
end

t.done()
