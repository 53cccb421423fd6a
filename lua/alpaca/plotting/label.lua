--- Labels in TeX, parsed into pieces that a page or a canvas can set.
local check = require("alpaca.support.check")
local tables = require("alpaca.support.tables")
local tex = require("alpaca.support.tex")
local vocabulary = require("alpaca.plotting.vocabulary")

local label = {}

--- A piece has `text`, or `space` in em, or `sub` and `sup`, or `over` (pieces under a bar), or
--- `numerator` and `denominator`.
---@class alpaca.Piece
---@field text? string
---@field italic? boolean
---@field bold? boolean
---@field space? number
---@field sub? alpaca.Piece[]
---@field sup? alpaca.Piece[]
---@field over? alpaca.Piece[]
---@field root? boolean whether the bar is that of a square root
---@field numerator? alpaca.Piece[]
---@field denominator? alpaca.Piece[]

--- Always a piece of its own, since the font's is too small.
label.ASTERISK = "∗"

local MAX_LENGTH <const> = 2000
local MAX_DEPTH <const> = 20

local Parser = {}
Parser.__index = Parser

function Parser:complain(problem)
  check.warn("in the label '%s': %s", self.source, problem)
end

function Parser:take(pattern)
  local first, last, found = self.source:find(pattern, self.place)
  self.place = first and last + 1 or self.place
  return found
end

local function append(pieces, text, font, italic)
  local last, bold = pieces[#pieces], font.bold or nil
  italic = (italic or font.italic) and true or nil
  if
    last
    and last.text
    and last.italic == italic
    and last.bold == bold
    and text ~= label.ASTERISK
    and last.text ~= label.ASTERISK
  then
    last.text = last.text .. text
  elseif text ~= "" then
    pieces[#pieces + 1] = { text = text, italic = italic, bold = bold }
  end
end

-- A sign has no room around it in a script, or where it belongs to what follows.
local function append_sign(pieces, name, font)
  local text, binary =
    vocabulary.RELATIONS[name] or vocabulary.OPERATORS[name], vocabulary.OPERATORS[name] ~= nil
  local last, room = pieces[#pieces], binary and 0.2 or 0.25
  local spaced = not font.small
    and last
    and not (binary and (last.space or (last.text or ""):find("[(%[/]$")))
  pieces[#pieces + 1] = spaced and { space = room } or nil
  append(pieces, text, font)
  pieces[#pieces + 1] = not font.small and (spaced or not binary) and { space = room } or nil
end

function Parser:argument(font)
  local pieces = {}
  self:take("^%s*()")
  self:item(pieces, font)
  return pieces
end

-- Those that take arguments; false for any other.
function Parser:construct(name, pieces, font)
  if vocabulary.FONTS[name] then
    tables.extend(pieces, self:argument(tables.merged(font, vocabulary.FONTS[name])))
  elseif name == "bar" or name == "overline" or name == "sqrt" then
    pieces[#pieces + 1] = { over = self:argument(font), root = name == "sqrt" or nil }
  elseif vocabulary.ACCENTS[name] then
    local base = self:argument(font)
    if base[1] and base[#base].text then
      base[#base].text = base[#base].text .. vocabulary.ACCENTS[name]
    end
    tables.extend(pieces, base)
  elseif name == "frac" or name == "tfrac" or name == "dfrac" then
    local small = tables.merged(font, { small = true })
    local numerator = self:argument(small)
    pieces[#pieces + 1] = { numerator = numerator, denominator = self:argument(small) }
  else
    return false
  end
  return true
end

function Parser:command(pieces, font)
  local name = self:take(font.math and "^(%a+)%s*" or "^(%a+)")
    or self:take("^(" .. utf8.charpattern .. ")")
    or "backslash"
  if tex.GREEK[name] then
    append(pieces, tex.GREEK[name], font, name:find("^%l") and not font.upright)
  elseif vocabulary.SPACES[name] then
    pieces[#pieces + 1] = { space = vocabulary.SPACES[name] }
  elseif vocabulary.RELATIONS[name] or vocabulary.OPERATORS[name] then
    append_sign(pieces, name, font)
  elseif vocabulary.FUNCTIONS[name] then
    pieces[#pieces + 1] = pieces[1] and not pieces[#pieces].space and { space = 0.12 } or nil
    append(pieces, name, font)
    while self.source:find("^[%^_]", self.place) do
      self:script(pieces, font, self:take("^(.)") == "^" and "sup" or "sub")
    end
    pieces[#pieces + 1] = not self.source:find("^[($}]", self.place) and { space = 0.2 } or nil
  elseif vocabulary.SWITCHES[name] then
    for key, value in pairs(vocabulary.SWITCHES[name]) do
      font[key] = value
    end
  elseif vocabulary.SYMBOLS[name] or not name:find("%a") then
    append(pieces, vocabulary.SYMBOLS[name] or name, font)
    self:take((name == "left" or name == "right") and "^%.()" or "^()")
  elseif not self:construct(name, pieces, font) then
    self:complain(("unknown TeX command \\%s"):format(name))
    append(pieces, font.math and pieces[1] and " " or "", font)
    append(pieces, name .. (self.source:find("^ ", self.place) and "" or " "), font)
  end
end

function Parser:script(pieces, font, kind)
  local script = self:argument(tables.merged(font, { small = true }))
  local last = pieces[#pieces]
  if kind == "sup" and #script == 1 and script[1].text and script[1].text:gsub("′", "") == "" then
    append(pieces, script[1].text, font) -- a prime is raised as it is
  elseif last and (last.sub or last.sup) and not last[kind] then
    last[kind] = script
  else
    pieces[#pieces + 1] = { [kind] = script }
  end
end

function Parser:mathematics(character, pieces, font)
  if character == "^" or character == "_" then
    self:script(pieces, font, character == "^" and "sup" or "sub")
  elseif vocabulary.RELATIONS[character] or vocabulary.OPERATORS[character] then
    append_sign(pieces, character, font)
  elseif font.script and character:find("^%u$") then
    append(
      pieces,
      vocabulary.OLD_SCRIPT[character] or utf8.char(0x1D49C + character:byte() - ("A"):byte()),
      font
    )
  elseif character == "~" or character == " " then
    append(pieces, (character == "~" or font.upright) and " " or "", font)
  else
    local is_letter = character:find("^%a$") or (character >= "α" and character <= "ω")
    append(
      pieces,
      character == "'" and "′" or (character == "*" and label.ASTERISK) or character,
      font,
      is_letter and not font.upright
    )
    pieces[#pieces + 1] = character == "," and not font.small and { space = 0.17 } or nil
  end
end

function Parser:item(pieces, font)
  self.depth = self.depth + 1
  if self.depth > MAX_DEPTH then
    check.fail(
      "the label '%s' is nested more than %d levels deep",
      self.source:sub(1, 60),
      MAX_DEPTH
    )
  end
  local character = self:take("^(" .. utf8.charpattern .. ")") or ""
  if character == "\\" then
    self:command(pieces, font)
  elseif character == "{" then
    self:group(pieces, tables.merged(font), "}")
  elseif character == "$" and not font.math then
    local formula = {}
    self:group(formula, tables.merged(font, { math = true }), "$")
    tables.extend(pieces, formula)
  elseif font.math then
    self:mathematics(character, pieces, font)
  else
    append(pieces, character, font)
  end
  self.depth = self.depth - 1
end

function Parser:group(pieces, font, closing)
  while self.place <= #self.source do
    if closing and self:take("^(%" .. closing .. ")") then
      return
    end
    self:item(pieces, font)
  end
  if closing then
    self:complain(("a closing %s is missing"):format(closing))
  end
end

local function as_utf8(text)
  local _, bad = utf8.len(text)
  while bad do
    text = text:sub(1, bad - 1) .. "?" .. text:sub(bad + 1)
    _, bad = utf8.len(text)
  end
  return (text:gsub("[\0-\31\127]", " "):gsub("\u{FFFE}", "?"):gsub("\u{FFFF}", "?"))
end

--- Mathematics stands between dollar signs. What is not understood gives a warning, and is shown.
---@param text string
---@return alpaca.Piece[]
function label.parse(text)
  check.that(
    type(text) == "string" and #text <= MAX_LENGTH,
    text,
    "a label",
    "a string of at most 2000 bytes"
  )
  local pieces = {}
  setmetatable({ source = as_utf8(tex.warn_if_eaten(text)), place = 1, depth = 0 }, Parser):group(
    pieces,
    {}
  )
  return pieces
end

return label
