--- What the program does once its options are read: chunks, then a script or a command, then
--- perhaps the prompt.
local errors = require("alpaca.commands.errors")
local native = require("alpaca.native")
local source = require("alpaca.support.source")
local undefined = require("alpaca.support.undefined")

local COMMANDS <const> =
  { exclude = true, decays = true, point = true, list = true, data = true, kernel = true }

local function attempt(f, ...)
  local done, result = xpcall(f, errors.explain, ...)
  if not done then
    io.stdout:flush()
    io.stderr:write("alpaca: ", tostring(result), "\n")
  end
  return done, result
end

local function run_script(path)
  local from_input = path == "-"
  local text = native.read_text(from_input and "/dev/stdin" or path)
  source.compile(text, from_input and "=stdin" or "@" .. path)(table.unpack(arg))
  return 0
end

local function run_first_argument(word)
  if COMMANDS[word] then
    return require("alpaca.commands").run(word, table.move(arg, 1, #arg, 1, {}))
  elseif word:find("^%a+$") and not native.file_kind(word) then
    io.stderr:write(
      ("alpaca: '%s' is neither a script nor a command; did you mean '%s'?\n"):format(
        word,
        native.nearest(word, require("alpaca.support.tables").keys(COMMANDS))
      )
    )
    return 2
  end
  return run_script(word)
end

-- A script may choose a locale for dates and letters. Numbers and the order of names keep that of C,
-- or a decimal comma would reach the files that we read and write.
local function keep_numbers_plain()
  local setlocale = os.setlocale
  rawset(os, "setlocale", function(locale, category)
    local chosen = setlocale(locale, category)
    setlocale("C", "numeric")
    setlocale("C", "collate")
    return chosen
  end)
end

---@param chunks string[] the arguments of -e
---@param has_script boolean whether arg[0] is a script or a command
---@param interactive boolean
---@return integer status
return function(chunks, has_script, interactive)
  keep_numbers_plain()
  _G.alpaca = require("alpaca")
  undefined.watch_python(_G)
  local done, status = true, 0
  for _, chunk in ipairs(chunks) do
    done = done and attempt(function()
      source.compile(chunk, "=(command line)")()
    end)
  end
  if done and has_script then
    done, status = attempt(run_first_argument, arg[0])
  end
  if interactive or (not has_script and #chunks == 0) then
    return (require("alpaca.commands.repl").run(attempt) or interactive) and 0 or 1
  end
  return done and status or 1
end
