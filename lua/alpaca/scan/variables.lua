--- The variables of scans: their units, and their labels on an axis.
local tex = require("alpaca.support.tex")

local variables = {}

-- `power` is that of GeV in the unit.
local KNOWN <const> = {
  ma = { tex = "m_a", power = 1 },
  fa = { tex = "f_a", power = 1 },
  scale = { tex = [[\Lambda]], power = 1 },
  br_dark = { tex = [[\mathrm{BR}(a \to \mathrm{dark})]] },
  eps = { tex = [[\epsilon]] },
  KSVZ_charge = { tex = [[\mathcal{X}]] },
  g_agg = { tex = [[g_{a\gamma\gamma}]], power = -1 },
  g_ae = { tex = "g_{ae}" },
  g_amu = { tex = [[g_{a\mu}]] },
  g_ap = { tex = "g_{ap}" },
  g_an = { tex = "g_{an}" },
  gY = { tex = "g_Y" },
  fG = { tex = "f_G", power = 1 },
  tan_beta = { tex = [[\tan\beta]] },
}

local UNITS <const> = { [1] = " GeV", [-1] = " GeV$^{-1}$" }

--- Whether a larger value means a weaker coupling, so that plots show its inverse.
---@param name string
---@return boolean
function variables.is_decay_constant(name)
  return name == "fa" or name == "fG"
end

--- A variable with its value, as a label.
---@param name string
---@param value number
---@return string
function variables.equation(name, value)
  local known = KNOWN[name] or { tex = tex.of_name(name) }
  return ("$%s = %s$%s"):format(known.tex, tex.of_number(value, 4), UNITS[known.power] or "")
end

---@param name string
---@param inverse? boolean whether the axis shows 1 over the variable
---@return string
function variables.label(name, inverse)
  local known = KNOWN[name] or { tex = tex.of_name(name) }
  local power = known.power and (inverse and -known.power or known.power)
  return ("$%s%s$%s"):format(
    inverse and "1/" or "",
    known.tex,
    power and (" [%s]"):format(UNITS[power]:sub(2)) or ""
  )
end

--- As plain text; "1" for a pure number.
---@param name string
---@param inverse? boolean
---@return string
function variables.unit(name, inverse)
  local power = KNOWN[name] and KNOWN[name].power
  return power and ((power == 1) ~= (inverse or false) and "GeV" or "GeV^-1") or "1"
end

return variables
