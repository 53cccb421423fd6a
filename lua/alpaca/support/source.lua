--- Compiling the user's Lua, with errors and warnings that explain the usual slips.
local source = {}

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
function source.explain_syntax(cause, text)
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
function source.warn_of_zeta(text, name)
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
function source.compile(text, name, environment)
  local chunk, cause =
    load(text:sub(1, 1) == "#" and "--" .. text or text, name, "t", environment or _G)
  if not chunk then
    cause = source.explain_syntax(cause, text)
    error(cause:find(":%d+:") and cause or ("%s: %s"):format(name:sub(2), cause), 0)
  end
  source.warn_of_zeta(text, name)
  return chunk
end

return source
