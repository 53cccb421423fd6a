--- Reading and writing where the user may give a path or an open file.
local check = require("alpaca.support.check")
local native = require("alpaca.native")

local files = {}

local function check_target(target)
  return check.that(
    type(target) == "string" or io.type(target) == "file",
    target,
    "the target",
    "a path or an open file"
  )
end

--- Writes to an open file, and hands the text to the operating system at once.
---@param file file*
---@param text string
---@param action string what an error says cannot be done
function files.append(file, text, action)
  local written, cause = file:write(text)
  if written then
    written, cause = file:flush()
  end
  if not written then
    check.fail("cannot %s: %s", action, cause)
  end
end

--- A path is written atomically.
---@param target string|file*
---@param text string
function files.write(target, text)
  if type(check_target(target)) == "string" then
    return native.write_file(target, text)
  end
  files.append(target, text, "write to the file")
end

---@param target string|file*
---@return string text in UTF-8
---@return string source what to call it in an error
function files.read(target)
  if type(check_target(target)) == "string" then
    return native.read_text(target), target
  end
  local bytes, cause = target:read("a")
  if not bytes then
    check.fail("cannot read from the file: %s", cause)
  end
  return native.decode_text(bytes), "the open file"
end

--- In lower case, without the dot; empty if there is none.
---@param path string
---@return string
function files.ending(path)
  return (path:match("%.([^./]*)$") or ""):lower()
end

--- A file of data/.
---@param name string
---@return table
function files.data(name)
  local path = native.data_folder .. "/" .. name
  return native.json_decode(native.read_text(path), path)
end

--- The path of a file of ours in one of the user's XDG folders, which is made if need be.
---@param variable string such as "XDG_CACHE_HOME"
---@param default string relative to the home folder
---@param name string
---@return string? path nil if there is no such place
function files.user_file(variable, default, name)
  local base, home = os.getenv(variable), os.getenv("HOME")
  base = base ~= "" and base or (home and home .. "/" .. default)
  if base and pcall(native.make_folder, base .. "/alpaca") then
    return ("%s/alpaca/%s"):format(base, name)
  end
end

-- Lua names only the first byte of a character that it does not know, such as a pasted minus sign.
local function with_character(cause, line)
  local byte = tonumber(cause:match(" near '<\\(%d+)>'$") or 0)
  local character = byte >= 0xC2 and line:match(string.char(byte) .. "[\x80-\xBF]+")
  if not (character and utf8.len(character)) then
    return cause
  end
  return ("%s'%s' (U+%04X); outside strings and comments, Lua takes only ASCII"):format(
    cause:gsub("'<\\%d+>'$", ""),
    character,
    utf8.codepoint(character)
  )
end

--- A syntax error, with what its line shows of the cause.
---@param cause string as `load` gives it
---@param text string the source
---@return string
function files.explain_syntax(cause, text)
  local lines = {}
  for line in text:gmatch("[^\n]*") do
    lines[#lines + 1] = line
  end
  local number = tonumber(cause:match(":(%d+): ") or 0)
  local line = lines[number] or ""
  local python = require("alpaca.support.python")
  -- After "for x in list:", Lua stumbles only in the next line.
  local before = lines[number - 1] or ""
  return python.explain_syntax(
    with_character(cause, line),
    python.opens_block(before) and before or line
  )
end

--- Of all eaten backslashes, only that of "\zeta" leaves no control character in the label.
---@param text string Lua source
---@param name string as for `load`
function files.warn_of_zeta(text, name)
  if not text:find("\\zeta", 1, true) then
    return
  end
  local quoted = text:gsub("%[(=*)%[(.-)%]%1%]", function(_, inside)
    return (inside:gsub("[^\n]+", ""))
  end)
  local before = quoted:gsub("%-%-[^\n]*", ""):gsub("\\\\", ""):match("^(.-)\\zeta")
  if before then
    local line = select(2, before:gsub("\n", "")) + 1
    local warning = "in quotes Lua reads \\zeta as 'eta'; write TeX in [[...]]"
    io.stderr:write(("alpaca: %s:%d: warning: %s\n"):format(name:sub(2), line, warning))
  end
end

--- Compiles Lua source, never bytecode. A first line that begins with "#" is skipped.
---@param text string
---@param name string as for `load`
---@param environment? table
---@return function
function files.compile(text, name, environment)
  local chunk, cause =
    load(text:sub(1, 1) == "#" and "--" .. text or text, name, "t", environment or _G)
  if not chunk then
    cause = files.explain_syntax(cause, text)
    error(cause:find(":%d+:") and cause or ("%s: %s"):format(name:sub(2), cause), 0)
  end
  files.warn_of_zeta(text, name)
  return chunk
end

return files
