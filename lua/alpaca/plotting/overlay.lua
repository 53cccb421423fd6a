--- Other people's limits, from two-column text files.
local check = require("alpaca.check")
local native = require("alpaca.native")
local tables = require("alpaca.tables")

local overlay = {}

local PER_GEV <const> = { eV = 1e9, keV = 1e6, MeV = 1e3, GeV = 1 }

-- The first unit of energy before the numbers that is not a power, such as GeV^-1.
local function unit_in_header(text, first_line)
  local number = 0
  for line in text:gmatch("[^\n]*") do
    number = number + 1
    for unit, after in (number < first_line and line or ""):gmatch("[%[(]%s*(%a*eV)%s*(.)") do
      if PER_GEV[unit] and (after == "]" or after == ")" or after == "/") then
        return unit
      end
    end
  end
end

---@param path string
---@param mass_unit? string
---@param y_factor? number
---@return number[] masses in GeV, in the order of the file
---@return number[] y
function overlay.read(path, mass_unit, y_factor)
  local x, y, lines = native.read_curve(path)
  mass_unit = mass_unit or unit_in_header(native.read_text(path), lines[1]) or "GeV"
  local per_GeV = PER_GEV[check.choice(mass_unit, "mass_unit", tables.keys(PER_GEV))]
  y_factor = check.number(y_factor or 1, "y_factor")
  for n = 1, #x do
    x[n], y[n] = x[n] / per_GeV, y[n] * y_factor
  end
  return x, y
end

return overlay
