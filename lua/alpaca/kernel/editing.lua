--- What a notebook asks while a cell is being written. None of it runs the cell.
local printing = require("alpaca.support.printing")
local repl = require("alpaca.commands.repl")
local statements = require("alpaca.commands.statements")
local wire = require("alpaca.kernel.wire")

local editing = {}

-- Jupyter counts characters, not bytes.
local function split_at_cursor(code, cursor)
  local place = utf8.offset(code, math.max(cursor, 0) + 1) or #code + 1
  return code:sub(1, place - 1), code:sub(place)
end

-- In "a..b.c", the name is "b.c".
local function name_ending(text)
  return (text:reverse():match("^[%w_.:]*"):reverse():gsub("^.*%.%.", ""))
end

---@param code string
---@param cursor integer
---@return table reply
function editing.complete(code, cursor)
  local before = split_at_cursor(code, cursor)
  local word, last = name_ending(before), utf8.len(before) or cursor
  local listed, matches = pcall(repl.complete, word)
  return {
    matches = wire.list(listed and matches or {}),
    cursor_start = last - #word,
    cursor_end = last,
    metadata = {},
  }
end

-- The name under the cursor, and then those of the calls around it, from the inside out.
local function names_at(before, after)
  local names = { name_ending(before) .. after:match("^[%w_]*") }
  local tokens, depth = statements.tokens(before)
  for n = #tokens, 2, -1 do
    if tokens[n].depth < depth then
      depth = tokens[n].depth
      names[#names + 1] = tokens[n].text:find("^[({]")
          and name_ending(before:sub(1, tokens[n - 1].last))
        or nil
    end
  end
  return names
end

local function explanation_of(name)
  local found, value = pcall(repl.value_of, name)
  local help = require("alpaca.help")
  if not found or value == nil then
    -- The object of a method may not exist before the cell has run.
    local method = name:match(":([%w_]+)$")
    return method and help.text(method)
  elseif type(value) == "function" then
    return help.text(value)
  end
  local parts = { printing.inspect(value), type(value) ~= "string" and help.text(value) or nil }
  return table.concat(parts, "\n\n")
end

---@param code string
---@param cursor integer
---@return table reply
function editing.inspect(code, cursor)
  local text
  for _, name in ipairs(names_at(split_at_cursor(code, cursor))) do
    text = text or (name:find("^[%a_]") and explanation_of(name)) or nil
  end
  return { found = text ~= nil, data = { ["text/plain"] = text }, metadata = {} }
end

---@param code string
---@return table reply
function editing.is_complete(code)
  local chunk, problem = repl.compile(code, "=cell", true)
  if chunk or repl.is_exit(code) then
    return { status = "complete" }
  elseif repl.awaits_more(code, problem) then
    return { status = "incomplete", indent = ("  "):rep((select(2, statements.tokens(code)))) }
  end
  return { status = "invalid" }
end

return editing
