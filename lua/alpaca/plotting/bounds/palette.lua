--- The colours of bounds. The hue tells the family; a region's name alone decides its shade.
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

local palette = {}

-- From light to dark.
-- stylua: ignore
local SHADES <const> = {
  astrophysics = { "#d9edc2", "#b5dba0", "#8cc68a", "#5fad78", "#3a8f62", "#22704d", "#14523b" },
  beam_dumps =   { "#f3c9b5", "#e8a389", "#d97b62", "#c4553f", "#a63528", "#7f3a24", "#5e2417" },
  flavour =      { "#d3e5f5", "#a9cdea", "#7fb2dc", "#5594c9", "#3675b1", "#245791", "#183c6b" },
  colliders =    { "#e6d9f0", "#cfb8e2", "#b497d1", "#9975bd", "#7d54a5", "#613a88", "#462668" },
  precision =    { "#fdebbd", "#fbd98b", "#f6c35b", "#eba834", "#d48c17", "#a86a0c", "#7f4f08" },
}
local OTHER <const> =
  { "#e3e3e3", "#c8c8c8", "#ababab", "#8e8e8e", "#717171", "#555555", "#3b3b3b" }

-- Chosen so that the default sectors that are often neighbours differ in lightness.
-- stylua: ignore
local SHADE_OF <const> = {
  astrophysics = 3, globular_clusters = 4, red_giants = 6, white_dwarfs = 3, neutron_stars = 7,
  sn1987a_nu = 3, sn1987a_gamma = 1, low_energy_sn = 5, supernovae_pions = 2,
  beam_dumps = 5, proton_dumps = 5, electron_dumps = 2, forward = 7,
  flavour = 2, Kpiinv = 2, BKinv = 4, sda_lfu = 6, sda_lfv = 3, bsa_lfu = 3, bsa_lfv = 5,
  bda_lfu = 7, bda_lfv = 2, cua_lfu = 4, cua_lfv = 6, quarkonia_lfu = 5, quarkonia_lfv = 1,
  meson_mixing = 1, meson_dw = 7, lepton_lfv = 5,
  colliders = 6, lep_photons = 3, monophoton = 5, four_muons = 2, Z_decays = 1, heavy_ions = 7,
  photoproduction = 6, lhc_diphoton = 5, higgs_decays = 4, top_quark = 6,
  precision = 3, lepton_moments = 2, lepton_offshell = 4, muon_light = 3, baryons = 5, Kpipia = 6,
  charged_current = 4,
}

local DARK_SHADES <const> = 3 -- which a thin line needs
local DASHES <const> = { { 4, 1.8 }, { 2, 1.6 }, { 7, 2 }, { 5, 1.5, 1.3, 1.5 } }
local LIGHTEST_FOR_WHITE <const> = 0.22 -- the luminance up to which white type stands out more

local function hash(name)
  local sum = 0
  for _, byte in ipairs({ name:byte(1, 200) }) do
    sum = (31 * sum + byte) % 1000003
  end
  return sum
end

---@param bound alpaca.Bound
---@return alpaca.Colour
function palette.colour(bound)
  local shades = SHADES[bound.family] or OTHER
  local shade = bound.projection and #shades - hash(bound.name) % DARK_SHADES
    or SHADE_OF[bound.name]
    or 1 + hash(bound.name) % #shades
  return style.colour(bound.color or shades[shade], 1)
end

--- As "#rrggbb".
---@param bound alpaca.Bound
---@return string
function palette.hex(bound)
  local colour = palette.colour(bound)
  return ("#%02x%02x%02x"):format(table.unpack(tables.map(colour, function(part)
    return math.floor(255 * part + 0.5)
  end)))
end

--- The outline of a region, or the line of a projection.
---@param bound alpaca.Bound
---@return alpaca.LineStyle
function palette.line(bound)
  local colour = palette.colour(bound)
  if bound.projection then
    local dashes = DASHES[1 + hash(bound.name) // DARK_SHADES % #DASHES]
    return { colour = colour, width = 0.9, dashes = dashes }
  end
  local dark = { 0.3 * colour[1], 0.3 * colour[2], 0.3 * colour[3], 1 }
  return { colour = dark, width = 0.45, dashes = {} }
end

--- Black or white, for type on this colour.
---@param colour alpaca.Colour
---@return alpaca.Colour
function palette.ink(colour)
  local luminance = 0.2126 * colour[1] ^ 2.2 + 0.7152 * colour[2] ^ 2.2 + 0.0722 * colour[3] ^ 2.2
  return luminance > LIGHTEST_FOR_WHITE and style.BLACK or style.WHITE
end

return palette
