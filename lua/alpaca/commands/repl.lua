--- The prompt. On a terminal it has readline; from a pipe it reads lines without prompting. A
--- notebook's cells are compiled, completed and echoed by the same functions.
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local printing = require("alpaca.support.printing")
local python = require("alpaca.support.python")
local source = require("alpaca.support.source")
local statements = require("alpaca.commands.statements")
local tables = require("alpaca.support.tables")
local undefined = require("alpaca.support.undefined")

local repl = {}

local KEYWORDS <const> =
  { "function", "local", "return", "repeat", "while", "false", "true", "elseif" }

-- The names that indexing a value gives something for.
local function members_of(value)
  local names, metatable = {}, getmetatable(value)
  if metatable == native.array_metatable then
    require("alpaca.arrays")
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

--- What a name such as "chi2:significance" stands for. No function is called.
---@param path string
---@return any
function repl.value_of(path)
  local value = statements.scope
  for name in path:gmatch("[^.:]+") do
    if value ~= nil then
      value = value[name]
    end
  end
  return value
end

--- The ways to go on from a word such as "alpaca.stat" or "chi2:sig". No function is called.
---@param word string
---@return string[]
function repl.complete(word)
  local path, separator, start = word:match("^(.*)([.:])([^.:]*)$")
  local owner = not path and _G or repl.value_of(path)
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
  local found, value = pcall(repl.value_of, topic)
  return function()
    show_help(topic ~= "" and (found and value or topic) or nil)
  end
end

--- Whether a line is `exit` or `quit`, with or without brackets, and not the user's own name.
---@param text string
---@return boolean
function repl.is_exit(text)
  local word = text:match("^%s*(%l+)%s*$") or text:match("^%s*(%l+)%s*%(%s*%)%s*$")
  return (word == "exit" or word == "quit") and rawget(_G, word) == nil
end

--- Makes `help` a global, unless the user has one.
function repl.offer_help()
  _G.help = rawget(_G, "help") or show_help
end

--- As `statements.compile`, and it knows the short ways to ask for help.
---@param text string
---@param name string
---@param is_cell? boolean
---@return function?
---@return string? problem
function repl.compile(text, name, is_cell)
  local chunk = help_call(text)
  if chunk then
    return chunk
  end
  return statements.compile(text, name, is_cell)
end

--- Whether more lines could mend a text that does not compile.
---@param text string
---@param problem string
---@return boolean
function repl.awaits_more(text, problem)
  return problem:find("<eof>$") ~= nil and not python.opens_block(text:match("[^\n]*$"))
end

local function run(text, name, chunk, problem)
  source.warn_of_zeta(text, name)
  undefined.forget()
  return (chunk or error(source.explain_syntax(problem, text), 0))()
end

--- Runs a whole cell.
---@param text string
---@param name string as for `load`
---@return any ... the values of its last expression
function repl.evaluate(text, name)
  return run(text, name, repl.compile(text, name, true))
end

--- Values as the prompt shows them.
---@param ... any
---@return string
function repl.text_of(...)
  local shown = table.pack(...)
  for n = 1, shown.n do
    shown[n] = printing.inspect(shown[n])
  end
  return table.concat(shown, table.concat(shown):find("\n") and "\n" or "\t")
end

--- Prints them, if there are any.
---@param ... any
function repl.echo(...)
  if select("#", ...) > 0 then
    print(repl.text_of(...))
  end
end

local function read_line()
  io.stdout:flush()
  local line = io.read("l")
  return line and native.decode_text(line)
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
    io.stdout:write(prompt)
    return read_line()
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

-- Reads and runs one statement; true at the end of the input.
local function step(read)
  local text = read("> ")
  if not text or repl.is_exit(text) then
    return true
  end
  local chunk, problem = repl.compile(text, "=stdin")
  while not chunk and repl.awaits_more(text, problem) do
    text = text .. "\n" .. (read(">> ") or error(problem, 0))
    chunk, problem = repl.compile(text, "=stdin")
  end
  repl.echo(run(text, "=stdin", chunk, problem))
  return false
end

---@param attempt fun(f: function, ...): boolean, any calls a function and reports its error
---@return boolean flawless false if a statement from a pipe failed
function repl.run(attempt)
  local on_terminal, flawless = native.is_terminal(0), true
  local read = on_terminal and terminal_reader() or read_line
  repl.offer_help()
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
