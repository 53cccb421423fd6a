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

-- Chosen so that the regions that are neighbours in the predefined models differ in lightness.
-- stylua: ignore
local SHADE_OF <const> = {
  astrophysics = 3, globular_clusters = 3, red_giants = 5, white_dwarfs = 2, neutron_stars = 7,
  sn1987a_nu = 6, sn1987a_gamma = 1, low_energy_sn = 4, supernovae_pions = 2,
  ["Globular clusters (R)"] = 3, ["Globular clusters (R2)"] = 2, ["Omega Centauri"] = 5,
  ["Galactic disk"] = 2, ["Isolated neutron stars"] = 7, ["Neutrino burst"] = 6, SMM = 1,
  ["Low-energy supernovae"] = 4,
  beam_dumps = 4, proton_dumps = 2, electron_dumps = 4, forward = 5,
  CHARM = 4, NuCal = 2, BEBC = 6, ["NA62 dump"] = 5, E137 = 3, E141 = 6, NA64 = 1, SHiP = 5,
  DarkQuest = 7, ["DarkQuest (photons)"] = 7, ["NA62 dump (1e18)"] = 4,
  flavour = 2, Kpiinv = 6, BKinv = 3, sda_lfu = 7, sda_lfv = 3, bsa_lfu = 1, bsa_lfv = 5,
  bda_lfu = 3, bda_lfv = 1, cua_lfu = 3, cua_lfv = 6, quarkonia_lfu = 4, quarkonia_lfv = 1,
  meson_mixing = 4, meson_dw = 3, lepton_lfv = 3,
  NA62 = 5, E949 = 7, LHCb = 2, BaBar = 4, Belle = 6, ["Belle II"] = 3, CMS = 5, ATLAS = 2,
  colliders = 6, lep_photons = 1, monophoton = 6, four_muons = 2, Z_decays = 4, heavy_ions = 4,
  photoproduction = 7, lhc_diphoton = 2, higgs_decays = 5, top_quark = 3,
  precision = 3, lepton_moments = 1, lepton_offshell = 4, muon_light = 3, baryons = 2, Kpipia = 6,
  charged_current = 5,
}

local DARK_SHADES <const> = 4 -- which a thin line needs
local DASHES <const> = {
  { 4.5, 1.8 },
  { 9, 2 },
  { 5, 1.5, 1.3, 1.5 },
  { 2.2, 1.6 },
  { 5, 1.4, 1.2, 1.4, 1.2, 1.4 },
  { 4.5, 4.5 },
}
local LIGHTEST_FOR_WHITE <const> = 0.22 -- the luminance up to which white type stands out more

-- FNV-1a
local function hash(name)
  local sum = 0x811c9dc5
  for _, byte in ipairs({ name:byte(1, 200) }) do
    sum = (sum ~ byte) * 0x01000193 & 0xffffffff
  end
  return sum >> 8
end

---@param bound alpaca.Bound
---@return alpaca.Colour
function palette.colour(bound)
  local shades = SHADES[bound.family] or OTHER
  local choices = bound.projection and DARK_SHADES or #shades
  local shade = SHADE_OF[bound.name] or #shades - hash(bound.name) % choices
  return style.colour(bound.color or shades[math.max(shade, #shades + 1 - choices)], 1)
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
---@param rank integer among those of its family in the figure
---@return alpaca.LineStyle
function palette.line(bound, rank)
  local colour = palette.colour(bound)
  if bound.projection then
    local dashes = DASHES[1 + (rank - 1) % #DASHES]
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
