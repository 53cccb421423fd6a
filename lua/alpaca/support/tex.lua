--- What the program knows of TeX's names, and plain text made safe for it.
local tex = {}

--- By command, without the backslash.
tex.GREEK = {
  alpha = "α",
  beta = "β",
  gamma = "γ",
  delta = "δ",
  epsilon = "ϵ",
  varepsilon = "ε",
  zeta = "ζ",
  eta = "η",
  theta = "θ",
  vartheta = "ϑ",
  iota = "ι",
  kappa = "κ",
  lambda = "λ",
  mu = "μ",
  nu = "ν",
  xi = "ξ",
  pi = "π",
  rho = "ρ",
  varrho = "ϱ",
  sigma = "σ",
  tau = "τ",
  upsilon = "υ",
  phi = "ϕ",
  varphi = "φ",
  chi = "χ",
  psi = "ψ",
  omega = "ω",
  Gamma = "Γ",
  Delta = "Δ",
  Theta = "Θ",
  Lambda = "Λ",
  Xi = "Ξ",
  Pi = "Π",
  Sigma = "Σ",
  Upsilon = "ϒ",
  Phi = "Φ",
  Psi = "Ψ",
  Omega = "Ω",
}

local ESCAPES <const> = {
  ["\\"] = "\\textbackslash{}",
  ["^"] = "\\textasciicircum{}",
  ["~"] = "\\textasciitilde{}",
  ["<"] = "\\textless{}",
  [">"] = "\\textgreater{}",
  ["|"] = "\\textbar{}",
  ["\n"] = " ",
}

--- Plain text as TeX, outside mathematics.
---@param text string
---@return string
function tex.escape(text)
  return (
    text:gsub("[\\^~<>|\n{}$&#_%%]", function(character)
      return ESCAPES[character] or "\\" .. character
    end)
  )
end

local EATEN <const> = {
  ["\a"] = "a",
  ["\b"] = "b",
  ["\f"] = "f",
  ["\n"] = "n",
  ["\r"] = "r",
  ["\t"] = "t",
  ["\v"] = "v",
}

--- Warns of the control characters that "\tan\beta" has in quotes, where Lua reads \t and \b.
---@generic T
---@param text T
---@return T
function tex.warn_if_eaten(text)
  local found = type(text) == "string" and text:match("[\a\b\f\n\r\t\v]%a*")
  if found then
    local function as_typed(piece)
      return (
        piece:gsub("%c", function(character)
          return "\\" .. (EATEN[character] or character:byte())
        end)
      )
    end
    require("alpaca.support.check").warn(
      "the label '%s' has a control character at '%s'%s; in quotes Lua eats backslashes, so write TeX in [[...]]",
      as_typed(text:sub(1, 200)),
      as_typed(found:sub(1, 20)),
      found:find("^\n") and ", and a label is one line" or ""
    )
  end
  return text
end

local function word(name)
  if tex.GREEK[name] then
    return "\\" .. name
  elseif name:find("^%w?$") then
    return name
  end
  return (name:find("^%w+$") and "\\mathrm{%s}" or "\\textrm{%s}"):format(tex.escape(name))
end

--- A name as mathematics: "beta" is \beta, and "X_e" is X_{e}.
---@param name string
---@return string
function tex.of_name(name)
  local stem, subscript = name:match("^(%w+)_(%w+)$")
  return stem and ("%s_{%s}"):format(word(stem), word(subscript)) or word(name)
end

--- A number as mathematics, with a power of ten where that is shorter.
---@param value number
---@param digits integer
---@return string
function tex.of_number(value, digits)
  local mantissa, exponent = ("%." .. digits - 1 .. "e"):format(value):match("^(.-)%.?0*e(.*)$")
  exponent = tonumber(exponent)
  if value == 0 or (exponent >= -3 and exponent <= 4) then
    return ("%.12g"):format(tonumber(mantissa) * 10.0 ^ exponent)
  end
  local factor = mantissa == "1" and "" or (mantissa == "-1" and "-" or mantissa .. "{\\times}")
  return ("%s10^{%d}"):format(factor, exponent)
end

return tex
