--- The prompt. On a terminal it has readline; from a pipe it reads lines without prompting.
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local printing = require("alpaca.support.printing")
local python = require("alpaca.support.python")
local tables = require("alpaca.support.tables")
local undefined = require("alpaca.support.undefined")

local repl = {}

local KEYWORDS <const> =
  { "function", "local", "return", "repeat", "while", "false", "true", "elseif" }

-- The names that indexing a value gives something for.
local function members_of(value)
  local names, metatable = {}, getmetatable(value)
  if metatable == native.array_metatable then
    return tables.joined({ "shape" }, tables.keys(native.array_methods))
  elseif metatable == native.couplings_metatable then
    names = tables.joined(
      tables.keys(native.couplings_methods),
      { "scale", "ew_scale", "basis" },
      tables.map(native.coupling_slots(value.basis), function(slot)
        return slot.name
      end)
    )
  elseif type(value) == "table" or (type(metatable) == "table" and metatable.__pairs) then
    names = tables.keys(value)
  end
  local inherited = type(metatable) == "table" and rawget(metatable, "__index")
  return tables.joined(
    names,
    type(metatable) == "table" and rawget(metatable, "__members") or {},
    type(inherited) == "table" and inherited ~= value and members_of(inherited) or {}
  )
end

--- The ways to go on from a word such as "alpaca.stat" or "chi2:sig". No function is called.
---@param word string
---@return string[]
function repl.complete(word)
  local path, separator, start = word:match("^(.*)([.:])([^.:]*)$")
  local owner = _G
  for name in (path or ""):gmatch("[^.]+") do
    owner = owner ~= nil and owner[name] or nil
  end
  start = start or word
  local candidates = {}
  for _, name in
    ipairs(owner ~= nil and tables.joined(members_of(owner), path and {} or KEYWORDS) or {})
  do
    if
      type(name) == "string"
      and name:sub(1, #start) == start
      and name:find(start == "" and "^%a[%w_]*$" or "^[%w_]+$")
      and (separator ~= ":" or type(owner[name]) == "function")
    then
      candidates[(path or "") .. (separator or "") .. name] = true
    end
  end
  return tables.keys(candidates)
end

local function show_help(...)
  return require("alpaca.help").help(...)
end

-- "help", "help x", "x?" and "?x" as the call that they mean, unless `help` is the user's own.
local function help_call(text)
  local topic = text:match("^%s*help%s+([%a_][%w_.:]*)%s*$")
    or text:match("^%s*%?+%s*([%w_.:]*)%s*$")
    or text:match("^%s*([%a_][%w_.:]*)%?+%s*$")
    or (text:match("^%s*help%s*$") and "")
  if not topic or rawget(_G, "help") ~= show_help then
    return nil
  end
  local path = topic:gsub(":", ".")
  local found, value = pcall(load("return " .. path, "=help", "t"))
  return function()
    show_help(found and value or (topic ~= "" and topic or nil))
  end
end

--- Whether a line is `exit` or `quit`, with or without brackets, and not the user's own name.
---@param text string
---@return boolean
function repl.is_exit(text)
  local word = text:match("^%s*(%l+)%s*$") or text:match("^%s*(%l+)%s*%(%s*%)%s*$")
  return (word == "exit" or word == "quit") and rawget(_G, word) == nil
end

-- An expression is echoed. A local of the top level becomes a global, so that the next line sees it.
-- Without a chunk, it gives the problem; one at <eof> means that more is to come.
local function compile(text)
  local chunk, as_expression = load("return " .. text:gsub("^=", ""), "=stdin", "t")
  chunk = help_call(text) or chunk or load(text:gsub("^%s*local%s", "", 1), "=stdin", "t")
  if chunk then
    return chunk
  end
  local problem
  chunk, problem = load(text, "=stdin", "t")
  return chunk, as_expression:find("<eof>$") and as_expression or problem
end

local function awaits_more(text, problem)
  return problem:find("<eof>$") and not python.opens_block(text:match("[^\n]*$"))
end

local function echo(...)
  local shown = table.pack(...)
  for n = 1, shown.n do
    shown[n] = printing.inspect(shown[n])
  end
  if shown.n > 0 then
    print(table.concat(shown, table.concat(shown):find("\n") and "\n" or "\t"))
  end
end

-- In a build without readline, the terminal's own editing remains.
local function line_editor()
  local loaded, readline = pcall(require, "alpaca_readline")
  if loaded then
    return readline
  end
  io.stderr:write("alpaca: ", check.cause(readline), "\n")
  local function nothing() end
  local function read(prompt)
    io.stdout:write(prompt):flush()
    local line = io.read("l")
    return line and native.decode_text(line)
  end
  return { read = read, load_history = nothing, remember = nothing }
end

local function terminal_reader()
  local readline = line_editor()
  local history = files.user_file("XDG_STATE_HOME", ".local/state", "history")
  readline.load_history(history or "")
  print(("alpaca %s. Try help; exit or Ctrl-D leaves."):format(native.version))
  return function(prompt)
    io.stdout:flush()
    local line = readline.read(prompt, repl.complete)
    if not line then
      print()
    elseif line:find("%S") then
      readline.remember(line, history)
    end
    return line
  end
end

local function pipe_reader()
  return function()
    io.stdout:flush()
    local line = io.read("l")
    return line and native.decode_text(line)
  end
end

-- Reads and runs one statement; true at the end of the input.
local function step(read)
  local text = read("> ")
  if not text or repl.is_exit(text) then
    return true
  end
  undefined.forget()
  local chunk, problem = compile(text)
  while not chunk and awaits_more(text, problem) do
    text = text .. "\n" .. (read(">> ") or error(problem, 0))
    chunk, problem = compile(text)
  end
  echo((chunk or error(files.explain_syntax(problem, text), 0))())
  return false
end

---@param attempt fun(f: function, ...): boolean, any calls a function and reports its error
---@return boolean flawless false if a statement from a pipe failed
function repl.run(attempt)
  local on_terminal, flawless = native.is_terminal(0), true
  local read = on_terminal and terminal_reader() or pipe_reader()
  _G.help = rawget(_G, "help") or show_help
  local function loop()
    repeat
      local done, ended = attempt(step, read)
      flawless = flawless and (done or on_terminal)
    until done and ended
  end
  -- Ctrl-C may strike between two statements too.
  repeat
    local done, problem = pcall(loop)
    if not done and not tostring(problem):find("interrupted") then
      error(problem, 0)
    end
  until done
  return flawless
end

return repl
