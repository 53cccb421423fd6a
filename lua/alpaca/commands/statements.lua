--- What is typed at the prompt or into a notebook's cell, as a function. Its value is that of its
--- last expression, and its top-level locals stay known.
local tables = require("alpaca.support.tables")

local statements = {}

-- stylua: ignore
local LUA_NAMES <const> = tables.set({
  "assert", "collectgarbage", "coroutine", "debug", "dofile", "error", "getmetatable", "io", "ipairs",
  "load", "loadfile", "math", "next", "os", "package", "pairs", "pcall", "print", "rawequal", "rawget",
  "rawlen", "rawset", "require", "select", "setmetatable", "string", "table", "tonumber", "tostring",
  "type", "utf8", "xpcall",
})

-- stylua: ignore
local NESTING <const> = {
  ["function"] = 1, ["do"] = 1, ["if"] = 1, ["repeat"] = 1, ["("] = 1, ["["] = 1, ["{"] = 1,
  ["end"] = -1, ["until"] = -1, [")"] = -1, ["]"] = -1, ["}"] = -1,
}

-- It rules out a tail call, which would erase the line that an error should name.
local KEEP_FRAME <const> = "local _typed <close> = nil; "

--- The globals as typed code sees them. Lua's own names are set here and not in _G, so that
--- `local table = {}` or `debug = true` cannot break the program.
statements.scope = setmetatable({}, {
  __index = _G,
  __newindex = function(scope, name, value)
    if LUA_NAMES[name] then
      rawset(scope, name, value)
    else
      _G[name] = value
    end
  end,
})

local function end_of_long_bracket(text, start)
  local level = text:match("^%[(=*)%[", start)
  return level and (select(2, text:find("]" .. level .. "]", start, true)) or #text)
end

local function end_of_string(text, start)
  local quote = text:match("^[\"']", start)
  local place = quote and text:find("[\\" .. quote .. "]", start + 1)
  while place and text:sub(place, place) == "\\" do
    place = text:find("[\\" .. quote .. "]", place + 2)
  end
  return quote and (place or #text)
end

---@class alpaca.Token
---@field text string a word, a string or one character
---@field first integer
---@field last integer
---@field depth integer the blocks and brackets that are open before it
---@field leads boolean whether it is the first of its line, or follows a semicolon

--- The text without its blanks and comments.
---@param text string
---@return alpaca.Token[]
---@return integer depth at the end
function statements.tokens(text)
  local tokens, depth, first = {}, 0, text:find("%S")
  while first do
    local last
    if text:find("^%-%-", first) then
      last = end_of_long_bracket(text, first + 2) or select(2, text:find("^[^\n]*", first))
    else
      last = end_of_long_bracket(text, first)
        or end_of_string(text, first)
        or select(2, text:find("^[%w_]+", first))
        or first
      local token, before = { first = first, last = last, depth = depth }, tokens[#tokens]
      token.text = text:sub(first, last)
      token.leads = not before
        or before.text == ";"
        or text:sub(before.last + 1, first):find("\n") ~= nil
      tokens[#tokens + 1], depth = token, depth + (NESTING[token.text] or 0)
    end
    first = text:find("%S", last + 1)
  end
  return tokens, depth
end

-- What to write for the tokens of the declaration that begins at `n`, to make it an assignment.
-- A variable that is to be closed stays local.
local function as_assignment(tokens, n)
  local function word(place)
    return tokens[place] and tokens[place].text
  end
  local edits = { [n] = ";" }
  if word(n + 1) == "function" then
    return edits
  end
  repeat
    n = n + 2
    if word(n) == "<" then
      if word(n + 1) ~= "const" then
        return {}
      end
      edits[n], edits[n + 1], edits[n + 2], n = "", "", " ", n + 3
    end
    n = word(n) == "," and n or n - 1
  until word(n) ~= ","
  if word(n + 1) ~= "=" then
    edits[n] = (edits[n] or word(n)) .. " = nil;"
  end
  return edits
end

-- Every line keeps its number.
local function without_locals(text)
  local tokens, edits = statements.tokens(text), {}
  local pieces, copied = {}, 0
  for n, token in ipairs(tokens) do
    if token.text == "local" and token.depth == 0 then
      edits = as_assignment(tokens, n)
    end
    if edits[n] then
      pieces[#pieces + 1], copied = text:sub(copied + 1, token.first - 1) .. edits[n], token.last
    end
  end
  return table.concat(pieces) .. text:sub(copied + 1)
end

local function is_unfinished(problem)
  return problem:find("<eof>$") ~= nil
end

-- Where a line could go on from the one before, such as "- b", Lua's own reading holds.
local function is_boundary(head, tail)
  local whole, parted = load(head .. tail, "", "t"), load(head .. ";" .. tail, "", "t")
  return parted and string.dump(whole, true) == string.dump(parted, true)
end

-- The source with "return" before its last expression; or else the problem of one that is unfinished.
local function returning_last(text, name)
  local is_lua, unfinished = load(text, name, "t") ~= nil, nil
  for _, token in ipairs((statements.tokens(text))) do
    -- Within a line only a call can follow a statement, so that "fa = 1 000" stays an error.
    if token.depth == 0 and (token.leads or (is_lua and token.text:find("^[%a_]"))) then
      local head, tail = text:sub(1, token.first - 1), text:sub(token.first)
      local is_expression, problem = load("return " .. tail)
      if (is_expression or is_unfinished(problem)) and load(head, "", "t") then
        local source = head .. ";return " .. tail
        local chunk, cause = load(source, name, "t")
        if chunk and (not is_lua or is_boundary(head, tail)) then
          return source
        end
        unfinished = unfinished or (not chunk and is_unfinished(cause) and cause)
      end
    end
  end
  return nil, unfinished
end

--- Without a function it gives the problem; one at <eof> means that more is to come.
---@param text string
---@param name string as for `load`
---@param is_cell? boolean whether an expression may follow other statements
---@return function?
---@return string? problem
function statements.compile(text, name, is_cell)
  local function loaded(source)
    return load(KEEP_FRAME .. source, name, "t", statements.scope)
  end
  local chunk, as_expression = loaded("return " .. text:gsub("^=", ""))
  if chunk then
    return chunk
  end
  local source, unfinished
  if is_cell then
    source, unfinished = returning_last(text, name)
  end
  local problem
  chunk, problem = loaded(source or text)
  if chunk then
    return loaded(without_locals(source or text)) or chunk
  end
  return nil, is_unfinished(as_expression) and as_expression or unfinished or problem
end

return statements
