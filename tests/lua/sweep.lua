--- Calls every function with one argument, keyword or field at a time replaced by a wrong value,
--- and prints each call that is not refused properly. It runs in a process of its own:
---     alpaca sweep.lua public|native
--- The right arguments are taken from the examples of the manual as they run.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local manual = require("alpaca.help.manual")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local PUBLIC <const> = ... == "public"
local MAX_INSTRUCTIONS <const> = 100000000
local FIELDS_PER_TABLE <const> = 8

-- The first two ask a server, and the last would wait for an hour.
local LEFT_OUT <const> =
  tables.set({ "alpaca.biblio.citations.generate_bibtex", "chi2:citation_report", "native.sleep" })

local report = print
rawset(_G, "print", function() end)

local objects = setmetatable({}, { __index = _G })

local function wrong_values()
  local cyclic, loop = {}, {}
  cyclic[1], loop.values, loop.x = cyclic, loop, loop
  local closed = io.tmpfile()
  closed:close()
  local collected = alpaca.sectors.Sector("collected", "")
  getmetatable(collected).__gc(collected)
  local function raise()
    error("the user's own error")
  end
  -- stylua: ignore
  return {
    ["nil"] = {}, ["true"] = { true }, ["false"] = { false }, ["0"] = { 0 }, ["-1"] = { -1 },
    ["0.5"] = { 0.5 }, NaN = { 0 / 0 }, infinity = { math.huge }, ["1e308"] = { 1e308 },
    ["1e-320"] = { 1e-320 }, maxinteger = { math.maxinteger }, mininteger = { math.mininteger },
    ["an empty string"] = { "" }, ["a numeral"] = { "1" }, ["odd bytes"] = { "%s%n\xFF\0(" },
    ["a long string"] = { ("%s\xFF"):rep(2000) }, ["a function"] = { function() end },
    ["a failing function"] = { raise }, ["a coroutine"] = { coroutine.create(raise) },
    ["a closed file"] = { closed }, null = { alpaca.json.null }, ["{}"] = { {} }, ["{ {} }"] = { { {} } },
    ["a ragged list"] = { { { 1, 2 }, { 3 } } }, ["a list with a gap"] = { { 1, nil, 3 } },
    ["a mixed list"] = { { "a", true, raise } }, ["odd keys"] = { { [true] = 1, [0.5] = 2, [{}] = 3 } },
    ["a cyclic list"] = { cyclic }, ["a cyclic table"] = { loop },
    ["a failing table"] = { setmetatable({}, { __index = raise, __len = raise, __pairs = raise }) },
    ["an endless list"] = { setmetatable({}, { __index = function() return 1 end }) },
    ["a false array"] = { setmetatable({}, native.array_metatable) },
    ["a false result"] = { setmetatable({ 1 }, getmetatable(objects.chi2)) },
    ["a complex number"] = { alpaca.I }, ["an empty array"] = { alpaca.array({}) },
    ["a cube"] = { alpaca.array({ { { 1, 0 / 0 } } }) }, couplings = { objects.couplings:copy() },
    ["an array of couplings"] = { objects.couplings * { 1, 2 } }, ["a symbol"] = { alpaca.symbol("s") },
    ["a model"] = { objects.model }, ["a result"] = { objects.chi2 }, ["a collected sector"] = { collected },
  }
end

local function copied(value)
  if type(value) ~= "table" or getmetatable(value) or value == alpaca.uvmodels.ModelBase then
    return value
  end
  local copy = {}
  for key, member in pairs(value) do
    copy[key] = copied(member)
  end
  return copy
end

-- By the function whose call shows their arguments.
local subjects = {}
if PUBLIC then
  for _, chapter in ipairs(manual.chapters()) do
    for _, article in ipairs(chapter.articles) do
      local own = call.published[article.value]
      local published = own
        or (type(article.value) == "table" and call.published[article.value.init])
      subjects[published and published.source or article.value] = {
        name = article.name,
        f = article.value,
        keywords = article.keywords,
        is_class = published and not own,
      }
    end
  end
end
for name, f in pairs(PUBLIC and {} or tables.merged(native, native.elementary)) do
  subjects[f] = type(f) == "function" and { name = "native." .. name, f = f, keywords = {} } or nil
end
for _, kind in ipairs({ "array", "complex", "couplings", "sector" }) do
  for event, f in pairs(PUBLIC and {} or native[kind .. "_metatable"]) do
    subjects[f] = type(f) == "function" and { name = kind .. "." .. event, f = f, keywords = {} }
      or nil
  end
end

local function note_arguments()
  local called = debug.getinfo(2, "fru")
  local subject = subjects[called.func]
  if subject and not subject.arguments then
    local skipped = subject.is_class and 1 or 0
    subject.arguments = { n = called.ntransfer - skipped }
    for i = 1, subject.arguments.n do
      subject.arguments[i] =
        copied((select(2, debug.getlocal(2, called.ftransfer + skipped + i - 1))))
    end
  end
end

-- The examples are made small and quick, and fit to share a folder.
local ADAPTATIONS <const> = {
  [", [25]0%)"] = ", 3)",
  ['"all"'] = '"BKinv"',
  ["math%.exp"] = "alpaca.exp",
  ["%(0%.01, %d+,"] = "(0.01, 0.3,",
  ['1e4, "derivative_above"'] = '100, "derivative_above"',
  ["{ 1, 15 }"] = "{ 1, 2 }",
  ['%.p[dn][fg]"'] = '.html"',
  ['initialize_sectors%("%."%)'] = 'initialize_sectors("sectors")',
}

local function compiled(code)
  for pattern, replacement in pairs(ADAPTATIONS) do
    code = code:gsub(pattern, replacement)
  end
  return assert(
    load(code, "=example", "t", objects) or load("return " .. code, "=example", "t", objects)
  )
end

compiled(require("alpaca.help.reference").PRELUDE)()
native.make_folder("sectors")
objects.sector:save("sectors/sector.json")
for _, chapter in ipairs(manual.chapters()) do
  for _, article in ipairs(chapter.articles) do
    local example = compiled(LEFT_OUT[article.name] and "" or article.usage)
    debug.sethook(note_arguments, "c")
    pcall(example) -- that they work is for the tests of the manual to say
    debug.sethook()
  end
end

local tried = {}

-- The ways to each argument, to one too many, to each keyword, and to some fields of tables.
local function places_of(subject)
  local arguments, places = subject.arguments, {}
  local function add(path, value)
    places[#places + 1] = path
    local keys = #path < (PUBLIC and 3 or 2)
      and type(value) == "table"
      and not getmetatable(value)
      and tables.keys(value)
    for n, key in ipairs(keys or {}) do
      if n <= FIELDS_PER_TABLE and (type(key) == "string" or n <= 2) then
        add(tables.joined(path, { key }), value[key])
      end
    end
  end
  for i = 1, arguments.n + 1 do
    add({ i }, arguments[i])
  end
  for _, keyword in ipairs(check.is_plain(arguments[arguments.n]) and subject.keywords or {}) do
    local use = subject.name:match("^.*[.:]") .. keyword -- one object's methods treat it alike
    places[#places + 1], tried[use] = not tried[use] and { arguments.n, keyword } or nil, true
  end
  return places
end

local function with_value(arguments, path, value)
  local changed = copied(arguments)
  local holder = changed
  for i = 1, #path - 1 do
    holder = holder[path[i]]
  end
  holder[path[#path]] = value
  return table.unpack(changed, 1, math.max(arguments.n, path[1]))
end

local function stop()
  error("it does not end")
end

local function attempt(f, ...)
  debug.sethook(stop, "", MAX_INSTRUCTIONS)
  local done, message = pcall(f, ...)
  debug.sethook()
  return done, message
end

-- The native functions have only to survive. A public one must refuse in words of its own.
local function is_proper(message)
  message = tostring(message)
  if message:find("it does not end") then
    return false
  elseif not PUBLIC or message:find("the user's own error") then
    return true
  end
  for _, sign in ipairs({ "attempt to ", "bad argument", "stack overflow", "lua/alpaca/" }) do
    if message:find(sign, 1, true) then
      return false
    end
  end
  return message:find("^[^\n]*sweep%.lua:%d+: ") ~= nil
end

local by_name, calls, refusals, known = {}, 0, 0, 0
for _, subject in pairs(subjects) do
  by_name[subject.name] = not LEFT_OUT[subject.name] and subject or nil
end
for _, name in ipairs(tables.keys(by_name)) do
  local subject, values, seen = by_name[name], wrong_values(), {}
  known = known + (subject.arguments and 1 or 0)
  subject.arguments = subject.arguments or { n = 2, values.couplings[1], values["a cube"][1] }
  local labels = tables.keys(values)
  for _, path in ipairs(places_of(subject)) do
    for _, label in ipairs(labels) do
      local done, message =
        attempt(subject.f, with_value(subject.arguments, path, values[label][1]))
      calls, refusals = calls + 1, refusals + (done and 0 or 1)
      local line = not done and tostring(message):sub(1, 200)
      if not done and not is_proper(message) and not seen[line] then
        seen[line] = true
        report(("%s with %s at %s: %s"):format(name, label, table.concat(path, "."), line))
      end
    end
  end
end
report(
  ("%d functions, %d with known arguments, %d calls, %d refused"):format(
    #tables.keys(by_name),
    known,
    calls,
    refusals
  )
)
