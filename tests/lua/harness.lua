--- A small test harness that speaks TAP. Each test file runs in a scratch folder of its own.
local native = require("alpaca.native")

local t = {}

t.root = assert(os.getenv("ALPACA_SOURCE"), "run the tests through ./run --test")
t.program = assert(os.getenv("ALPACA_PROGRAM"))

local count, failures, SKIP = 0, 0, {}

--- Runs one test at once.
function t.test(name, body)
  count = count + 1
  local passed, problem = xpcall(body, function(message)
    return getmetatable(message) == SKIP and message or debug.traceback(tostring(message), 2)
  end)
  name = name:gsub("#", "no. ")
  if passed then
    print(("ok %d - %s"):format(count, name))
  elseif getmetatable(problem) == SKIP then
    print(("ok %d - %s # SKIP %s"):format(count, name, problem.reason))
  else
    failures = failures + 1
    print(("not ok %d - %s\n# %s"):format(count, name, tostring(problem):gsub("\n", "\n# ")))
  end
end

function t.skip(reason)
  error(setmetatable({ reason = reason }, SKIP))
end

function t.done()
  print("1.." .. count)
  assert(count > 0 and failures == 0, "tests failed")
end

--- Skips the test unless the full tables are there, and selects them.
function t.full_tables()
  if not native.has_tables() then
    t.skip("the full tables are not installed")
  end
  alpaca.experimental_data.tables("full")
end

--- Selects the tables that a reference case is meant for.
function t.tables_of(case)
  if case.tables == "full" then
    t.full_tables()
  else
    alpaca.experimental_data.tables("summary")
  end
end

local function show(value)
  return math.type(value) == "float" and ("%.17g"):format(value)
    or require("alpaca.support.printing").inspect(value)
end

local function plain(value)
  return getmetatable(value) == native.array_metatable and value:totable() or value
end

-- An expression keeps its content elsewhere, so only == can tell two apart.
local function is_open(value)
  return type(value) == "table" and (next(value) ~= nil or not getmetatable(value))
end

local function difference(got, expected, close, path)
  got, expected = plain(got), plain(expected)
  if is_open(got) and is_open(expected) then
    for _, side in ipairs({ got, expected }) do
      for key in next, side do
        local found =
          difference(rawget(got, key), rawget(expected, key), close, ("%s[%s]"):format(path, key))
        if found then
          return found
        end
      end
    end
  elseif not (got == expected or (got ~= got and expected ~= expected) or close(got, expected)) then
    return ("%s is %s, expected %s"):format(path, show(got), show(expected))
  end
end

local function never()
  return false
end

--- Deep and exact; NaN equals NaN.
function t.equal(got, expected, label)
  local found = difference(got, expected, never, label or "the value")
  if found then
    error(found, 2)
  end
end

--- Deep, with |got − expected| ≤ atol + rtol |expected|.
function t.near(got, expected, rtol, atol, label)
  local found = difference(got, expected, function(a, b)
    return a ~= nil
      and b ~= nil
      and type(a) ~= "string"
      and type(a) ~= "table"
      and alpaca.abs(b) < math.huge -- else anything would be near
      and alpaca.abs(a - b) <= (atol or 0) + rtol * alpaca.abs(b)
  end, label or "the value")
  if found then
    error(found, 2)
  end
end

function t.contains(text, ...)
  assert(text ~= nil and select("#", ...) > 0, "no text, or nothing to look for")
  for n = 1, select("#", ...) do
    local piece = select(n, ...)
    assert(piece and piece ~= "", "nothing to look for")
    if not tostring(text):find(piece, 1, true) then
      error(("'%s' is not in:\n%s"):format(piece, text), 2)
    end
  end
end

function t.lacks(text, piece)
  assert(text ~= nil, "no text")
  if tostring(text):find(piece, 1, true) then
    error(("'%s' should not be in:\n%s"):format(piece, text), 2)
  end
end

--- The call must fail, at a line of a test file, with all these pieces in its message. The file's
--- name and the number of the line do not count as pieces.
function t.raises(body, ...)
  local succeeded, message = pcall(body)
  if succeeded then
    error("no error; expected " .. table.concat({ ... }, " and "), 2)
  end
  t.contains(message, "_test.lua:")
  t.contains(tostring(message):gsub("^.-_test%.lua:%d+:", ""), ...)
end

function t.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

function t.write(path, text)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(text))
  return path
end

function t.exists(path)
  return native.file_kind(path) ~= nil
end

function t.quote(text)
  return "'" .. text:gsub("'", [['\'']]) .. "'"
end

--- Runs a shell command, in which $alpaca is the program. Gives output, errors and status.
function t.shell(command)
  local pipe = assert(
    io.popen(("alpaca=%s; { %s\n} 2>.stderr </dev/null"):format(t.quote(t.program), command))
  )
  local output = pipe:read("a")
  local _, how, status = pipe:close()
  return output, t.read(".stderr"), how == "exit" and status or 128 + status
end

--- The same for a command that must succeed.
function t.succeeds(command)
  local output, errors, status = t.shell(command)
  if status ~= 0 then
    error(("status %d from %s\n%s%s"):format(status, command, output, errors), 2)
  end
  return output, errors
end

--- Runs Lua code in a process of its own.
function t.run(code, prefix)
  return t.shell(('%s "$alpaca" %s'):format(prefix or "", t.write("snippet.lua", code)))
end

--- Gives the text to the prompt through its standard input.
function t.piped(text)
  return t.shell('"$alpaca" <' .. t.write("typed.txt", text))
end

--- Skips the test unless the shell command succeeds.
function t.needs(what, command)
  if select(3, t.shell(command or "command -v " .. what)) ~= 0 then
    t.skip(what .. " is not installed")
  end
end

--- The names of the items of a χ² result.
function t.names(list)
  local found = {}
  for i, item in ipairs(list) do
    found[i] = item.name
  end
  return found
end

--- The keys that a call cites, sorted and with blanks between them.
function t.cited(f, ...)
  local _ <close> = alpaca.biblio.citations_context({ merge = false })
  f(...)
  return table.concat(alpaca.biblio.citations.keys(), " ")
end

--- A user's limit on an invisible B+ -> K+ a. A change to false removes that key.
function t.entry(experiment, changes)
  local entry = {
    observable = "B+ -> K+ a",
    experiment = experiment,
    signature = "invisible",
    kind = "limit",
    cl = 0.9,
    value = 1e-6,
    detector = { r_max = 100 },
  }
  for key, value in pairs(changes or {}) do
    entry[key] = value or nil
  end
  return entry
end

function t.top_philic(scale)
  return alpaca.ALPcouplings(
    { cuR = alpaca.diag({ 0, 0, 1 }) },
    scale or 4 * math.pi * 1000,
    "derivative_above"
  )
end

function t.log_uniform(low, high)
  return low * (high / low) ^ math.random()
end

function t.random_hermitian(size)
  local c = alpaca.eye(size or 3)
  for i = 1, #c do
    c[i][i] = 2 * math.random() - 1
    for j = i + 1, #c do
      c[i][j] = alpaca.complex(2 * math.random() - 1, 2 * math.random() - 1)
      c[j][i] = alpaca.conj(c[i][j])
    end
  end
  return c
end

--- Values for every coupling of a basis.
function t.random_values(basis)
  local values = {}
  for _, slot in ipairs(native.coupling_slots(basis)) do
    values[slot.name] = slot.size == 1 and 2 * math.random() - 1 or t.random_hermitian(slot.size)
  end
  return values
end

-- Each block is a chunk of its own; that of the reference may be a bare expression.
local function script_of(page, text)
  local lines, inside = {}, false
  for line in text:gmatch("([^\n]*)\n") do
    inside = inside and line ~= "```"
    lines[#lines + 1] = inside and line or ""
    inside = inside or line == "```lua"
  end
  if not page:find("reference%.md$") then
    return table.concat(lines, "\n")
  end
  lines = {}
  for block in text:gmatch("```lua\n(.-)```") do
    lines[#lines + 1] = ("assert(load(%q) or load(%q))()"):format("return " .. block, block)
  end
  return table.concat(lines, "\n")
end

--- Runs the Lua of a Markdown page, in a folder of its own and without the full tables.
function t.run_page(page, text)
  local folder = page:gsub("/", "-")
  t.succeeds("mkdir " .. folder)
  t.write(folder .. "/page.lua", script_of(page, text))
  t.succeeds(('cd %s && ALPACA_TABLES=$PWD/none "$alpaca" page.lua'):format(folder))
end

math.randomseed(2508, 8354)

return t
