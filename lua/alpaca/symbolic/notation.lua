--- Polynomials as plain text and as LaTeX.
local coefficient = require("alpaca.symbolic.coefficient")
local tables = require("alpaca.support.tables")

local notation = {}

local write

local TEXT <const> = {}
local LATEX <const> = {}

function TEXT.float(x)
  return (("%#.3g"):format(x):gsub("%.$", ""))
end

function LATEX.float(x)
  return (
    TEXT.float(x):gsub("e([-+]%d+)$", function(exponent)
      return (" \\times 10^{%d}"):format(tonumber(exponent))
    end)
  )
end

function TEXT.factor(atom, power)
  local base = atom.name
    or (atom.kind == "i" and "i")
    or ("%s(%s)"):format(atom.kind == "sum" and "" or atom.kind, write(atom.argument, TEXT))
  return power == 1 and base or base .. "^" .. power
end

function LATEX.factor(atom, power)
  local exponent = power == 1 and "" or ("^{%d}"):format(power)
  local inner = atom.argument and write(atom.argument, LATEX)
  if atom.kind == "sin" or atom.kind == "cos" then
    return ("\\%s%s\\left(%s\\right)"):format(atom.kind, exponent, inner)
  elseif inner then
    return (atom.kind == "sqrt" and "\\sqrt{%s}%s" or "\\left(%s\\right)%s"):format(inner, exponent)
  end
  local base = atom.tex or "i"
  return (power ~= 1 and base:find("[%^']") and "{" .. base .. "}" or base) .. exponent
end

function TEXT.fraction(above, below, several)
  return above .. "/" .. (several and "(" .. below .. ")" or below)
end

function LATEX.fraction(above, below, several)
  local only_sum = not several and below:match("^\\left%((.*)\\right%)$")
  return ("\\frac{%s}{%s}"):format(above, only_sum or below)
end

-- Without its sign.
local function write_term(term, style)
  local c, above, below = term.coefficient, {}, {}
  if type(c) == "number" then
    above[1] = style.float(math.abs(c))
  else
    above[1] = math.abs(c[1]) ~= 1 and tostring(math.abs(c[1])) or nil
    below[1] = c[2] ~= 1 and tostring(c[2]) or nil
  end
  for _, factor in ipairs(term.factors) do
    table.insert(
      factor.power > 0 and above or below,
      style.factor(factor.atom, math.abs(factor.power))
    )
  end
  local numerator = #above > 0 and table.concat(above, " ") or "1"
  return #below > 0 and style.fraction(numerator, table.concat(below, " "), #below > 1) or numerator
end

-- Inexact terms, as running leaves them, go by size; exact ones keep the order of the normal form.
local function in_reading_order(p)
  local terms = tables.joined(p)
  for _, term in ipairs(p) do
    if type(term.coefficient) == "number" then
      table.sort(terms, function(a, b)
        local x, y =
          math.abs(coefficient.value(a.coefficient)), math.abs(coefficient.value(b.coefficient))
        return x > y or (x == y and a.key < b.key)
      end)
      break
    end
  end
  return terms
end

function write(p, style)
  local pieces = tables.map(in_reading_order(p), function(term, i)
    local negative = coefficient.value(term.coefficient) < 0
    local sign = i == 1 and (negative and "-" or "") or (negative and " - " or " + ")
    return sign .. write_term(term, style)
  end)
  return #pieces > 0 and table.concat(pieces) or "0"
end

--- Floats have three digits.
---@param p alpaca.Polynomial
---@return string
function notation.text(p)
  return write(p, TEXT)
end

---@param p alpaca.Polynomial
---@return string
function notation.latex(p)
  return write(p, LATEX)
end

return notation
