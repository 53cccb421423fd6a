--- The Lua form of what a Python user types. These hints are only ever added to an error.
local python = {}

local MOST_HINTS <const> = 3
local LONGEST_LINE <const> = 300 -- that is looked at, since the patterns backtrack

local FORMAT <const> = 'text is formatted by: ("%.3g GeV"):format(x)'

-- Patterns for a line that does not compile, once its strings are "" and its comment is gone.
-- stylua: ignore
local SYNTAX <const> = {
  { "^%s*import%s", "^%s*from%s.*%simport%s",
    hint = "there is nothing to import: alpaca is there, with arrays and alpaca.plotting" },
  { "^%s*[%%!]%a", hint = 'there are no magic commands: os.execute("ls"), dofile("script.lua")' },
  { "^%s*def%s", hint = "a function is: function f(x) return 2 * x end" },
  { "%f[%w_]lambda%f[^%w_][%w_%s,]*:", hint = "a lambda is: function(x) return 2 * x end" },
  { "^%s*class%s", hint = "a class of models is: M = alpaca.uvmodels.ModelBase:extend()" },
  { "^%s*with%s.*:", hint = "with is: local file <close> = io.open(path)" },
  { "^%s*try%s*:", "^%s*except%f[%W]", "^%s*raise%s",
    hint = 'try is: done, result = pcall(f), and raise is: error("why")' },
  { "^%s*for%s.*%sin%s.*:%s*$", "^%s*for%s.*%sin%s.*:%s",
    hint = "a loop is: for i = 1, n do ... end, or: for i, x in ipairs(list) do ... end" },
  { "^%s*while%s.*:%s*$", "^%s*while%s.*:%s", hint = "a loop is: while x < 1 do ... end" },
  { "^%s*if%s.*:%s*$", "^%s*if%s.*:%s", "^%s*elif%s", "^%s*else%s*:",
    hint = "a branch is: if a then ... elseif b then ... else ... end" },
  { "[%[({].*%sfor%s.*%sin%s", hint = "a comprehension is: array:map(function(x) return 2 * x end)" },
  { "[%w_)\"]%s+if%s.*%selse%s", hint = "a if condition else b is: condition and a or b" },
  { '{%s*""%s*:', ',%s*""%s*:', '^%s*""%s*:', "{%s*[%w_.]+%s*:%s", "{%s*[%w_.]+:%d",
    hint = 'a dict is: { cG = 1 }, or: { ["B+ -> K+ a"] = 1 }' },
  { "%(%s*[%a_][%w_]*%s*=[^=]", "%([^{]*,%s*[%a_][%w_]*%s*=[^=]", "%(.*%b{}[^{]*,%s*[%a_][%w_]*%s*=[^=]",
    hint = "keywords go in braces: f(x, { fa = 1000 })" },
  { "[(,]%s*%*%*?[%a_]", hint = "*list is: table.unpack(list); a table of keywords is passed as it is" },
  { "[%w_)%]]%s*%*%*", hint = "a power is: 10 ^ 3" },
  { "[%w_)%]]%[[^%[%]()]*:[^%[%]()]*%]",
    hint = 'a slice is: a:slice { 2, 4 }, and a column: a:slice(":", 1); from 1, the last included' },
  { "[%w_)%]]%[[^%[%]():]*,[^%[%]():]*%]", hint = "each index has its own brackets, and starts at 1: a[1][1]" },
  { "^%s*%[", "[=(,:]%s*%[[^=]*$", "[=(,:]%s*%b[]%s*[^=%s]", "%sin%s+%[", "return%s+%[",
    hint = "a list is: { 0.1, 0.2 }, and an array: alpaca.array { 0.1, 0.2 }" },
  { "^%s*%([^(){}]*,", "[=(,{%[]%s*%([^(){}]*,", hint = 'a tuple is: { "a", 2 }' },
  { '""%]', hint = "a ] at the end of [[...]] closes it too early: write [=[$m_a$ [GeV]]=]", raw = "%]%]%]" },
  { "!=", hint = "!= is: ~=" },
  { "&&", "||", "![%a_(]", hint = "the logical operators are: and, or, not" },
  { "[-+*/]=", hint = "x += 1 is: x = x + 1" },
  { "%f[%w_][%d.]+j%f[^%w_]", hint = "2j is: 2 * alpaca.I" },
  { "%sis%s", hint = "x is None is: x == nil, and x is not None: x ~= nil" },
  { "[%w_)%]]%s*@", hint = "a @ b is: alpaca.dot(a, b)" },
  { '""%.%a', hint = FORMAT },
  { '""""', hint = "text of several lines is: [[...]]" },
  { "^%s*#", "%s#%s", hint = "a comment begins with: --" },
  { "^%s*del%s", hint = "del x is: x = nil" },
}

local LONG_STRING <const> = [=[TeX goes in long brackets, which keep backslashes: [[$\beta$]]]=]
local NUMPY <const> = "NumPy's functions are in alpaca, as alpaca.linspace; np.pi is math.pi"
local PYPLOT <const> = 'a plot is: alpaca.plotting.figure():gca():plot(x, y):save("plot.pdf")'
local LOOP <const> = "a loop is: for i, x in ipairs(list) do ... end"

-- For a global, a field or a method that was used and is nil.
local GLOBALS <const> = {
  np = NUMPY,
  numpy = NUMPY,
  plt = PYPLOT,
  matplotlib = PYPLOT,
  sp = 'a symbol is: alpaca.symbol("x"), and a fraction: alpaca.rational(1, 6)',
  len = "len(x) is: #x",
  range = "a loop is: for i = 1, n do ... end, and a range of numbers: alpaca.arange(0, n)",
  enumerate = LOOP,
  zip = LOOP,
  str = "str(x) is: tostring(x)",
  float = "float(x) is: tonumber(x)",
  int = "int(x) is: math.floor(x)",
  round = "round(x) is: alpaca.round(x)",
  sorted = "sorted(x) is: alpaca.sort(x), or in place: table.sort(list)",
  list = "a list is: { 1, 2 }, and that of an array: a:totable()",
  dict = "a dict is: { cG = 1 }",
  isinstance = 'isinstance is: type(x) == "number"',
  open = "open(path) is: io.open(path)",
  dir = "help(x) lists what x has, and Tab completes names",
  exit = "exit(1) is: os.exit(1)",
  pi = "pi is: math.pi",
}
local MEMBERS <const> = {
  append = "list.append(x) is: table.insert(list, x)",
  items = "a loop over a dict is: for key, value in pairs(t) do ... end",
  keys = "a loop over a dict is: for key, value in pairs(t) do ... end",
  join = 'a list is joined by: table.concat(list, ", ")',
}

local function bare(line)
  line = line:sub(1, LONGEST_LINE):gsub("%[%[[^%]%d%s\"'].-%]%]", '""'):gsub("\\.", "")
  return (line:gsub("([\"']).-%1", '""'):gsub("%-%-.*", ""))
end

local function matches(row, line)
  local code = bare(line)
  for _, pattern in ipairs(row) do
    if code:find(pattern) and line:find(row.raw or "") then
      return true
    end
  end
  return false
end

local function with_hints(message, hints)
  for i = 1, math.min(#hints, MOST_HINTS) do
    message = message .. "\n  in Lua, " .. hints[i]
  end
  return message
end

--- A syntax error, with hints for the line that it names.
---@param message string
---@param line string
---@return string
function python.explain_syntax(message, line)
  local hints = { message:find("escape", 1, true) and LONG_STRING or nil }
  for _, row in ipairs(SYNTAX) do
    hints[#hints + 1] = matches(row, line) and row.hint or nil
  end
  return with_hints(message, hints)
end

--- Whether a line has the colon of a Python block. Lua would take it for a method's, and wait.
---@param line string
---@return boolean
function python.opens_block(line)
  local words = {}
  local code = bare(line) .. " "
  for word in code:gmatch("[%w_]+") do
    words[word] = true
  end
  local opens = words["for"] or words["while"] or words["if"] or words.try or words.lambda
  return opens and code:find("[^:]:%s") and not (words["do"] or words["then"]) or false
end

local function hint_for_global(name, called)
  if GLOBALS[name] then
    return GLOBALS[name]
  elseif called and (name == "f" or name == "r") then
    return name == "r" and "there is no r'...': " .. LONG_STRING or "there is no f'...': " .. FORMAT
  end
  for member in pairs(require("alpaca")) do
    if member == name then
      return ("%s is: alpaca.%s"):format(name, name)
    end
  end
end

--- An error of Lua's own, with a hint if a Python habit may be its cause.
---@param message string
---@return string
function python.explain_error(message)
  local action, kind, name = message:match("attempt to ([%a ]+) a nil value %((%a+) '([%w_]+)'%)$")
  local hint
  if action == "get length of" and kind == "global" then
    hint = "# gives a length; a comment begins with: --"
  elseif kind == "global" then
    hint = hint_for_global(name, action == "call")
  elseif action == "call" then
    hint = MEMBERS[name]
  elseif message:find("attempt to add a 'string' with a 'string'", 1, true) then
    hint = 'text is joined by: "a" .. "b"'
  elseif message:find("attempt to mod a 'string'", 1, true) then
    hint = FORMAT
  elseif message:find("attempt to call a table value") and message:find("for iterator") then
    hint = LOOP
  end
  return with_hints(message, { hint })
end

return python
