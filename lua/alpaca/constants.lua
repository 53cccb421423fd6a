--- The Standard Model's figures that the program itself uses, read from its own data file.
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local printing = require("alpaca.support.printing")
local tables = require("alpaca.support.tables")

--- An item of `alpaca.particles`, under its name in transitions: `alpaca.particles["B+"].mass`.
---@class alpaca.Particle
---@field mass number GeV; MS-bar for the quarks but t
---@field width? number GeV; nil if it is stable, or if the program needs none
---@field lifetime? number ps
---@field ctau? number cm
---@field decay_constant? number GeV, with f_π ≈ 0.130

--- `alpaca.constants`: the figures that the program uses, which cannot be changed. Masses and widths
--- are in `alpaca.particles`, such as `alpaca.particles["B+"].mass`, `.width`, `.ctau`, `.lifetime`
--- and `.decay_constant`. The commonest masses are here too, in GeV: me, mmu, mtau, mt, mW, mZ, mh,
--- mpi0, meta, metap, mK0, mD0, mB0, mBs, mp, mn, and for the charged mesons mpi, mK, mD, mDs, mB.
---@class alpaca.Constants
---@field GF number 1/GeV²
---@field alpha_em number of real photons
---@field alpha_em_mZ number
---@field alpha_s_mZ number
---@field s2w number sin²θ_W at m_Z
---@field hbar_GeV_ps number
---@field hbar_c_GeV_cm number
---@field GeV2_to_pb number 1/GeV² in pb
---@field Vus number
---@field Vub number
---@field Vcb number
---@field gamma_CKM number radians

-- stylua: ignore
local SHORT_MASSES <const> = {
  "e", "mu", "tau", "t", "W", "Z", "h", "pi0", "eta", "etap", "K0", "D0", "B0", "Bs", "p", "n",
  "pi+", "K+", "D+", "Ds+", "B+",
}

local function read_only(name, members, on_miss)
  return setmetatable({}, {
    __name = "read-only table",
    __index = native.pin(function(_, key)
      return members[key] or on_miss(key)
    end),
    __newindex = native.pin(function(_, key)
      check.fail("cannot set '%s': %s is read-only, and no result would follow it", key, name)
    end),
    __pairs = function()
      return function(_, key)
        return next(members, key)
      end
    end,
    __tostring = function()
      local lines = tables.map(tables.keys(members), function(key)
        return ("%s = %s"):format(key, members[key])
      end)
      return name:find("^alpaca") and table.concat(lines, "\n") or printing.inspect(members, 1)
    end,
  })
end

local data = files.data("standard-model.json")
local values, ckm = data.couplings.values, data.ckm.values

local function new_particle(name, given)
  local width, meson = given.width, (name == "KL" or name == "KS") and "K0" or name
  return read_only("a particle", {
    mass = given.mass + 0.0,
    width = width,
    lifetime = width and values.hbar_GeV_ps / width,
    ctau = width and values.hbar_c_GeV_cm / width,
    decay_constant = data.decay_constants.values[meson],
  }, function(key)
    check.choice(
      key,
      "property of a particle",
      { "mass", "width", "lifetime", "ctau", "decay_constant" }
    )
  end)
end

local particles = { gamma = new_particle("gamma", { mass = 0 }) }
for name, given in pairs(data.particles.values) do
  particles[name] = new_particle(name, given)
end

local constants = tables.merged(
  tables.picked(
    values,
    { "GF", "alpha_em_mZ", "alpha_s_mZ", "s2w", "hbar_GeV_ps", "hbar_c_GeV_cm", "GeV2_to_pb" }
  ),
  tables.picked(ckm, { "Vus", "Vub", "Vcb" }),
  { alpha_em = 1 / values.inverse_alpha_0, gamma_CKM = ckm.gamma }
)
for _, name in ipairs(SHORT_MASSES) do
  constants["m" .. name:gsub("%+", "")] = particles[name].mass
end

-- An antiparticle has the figures of its particle.
local function other_charge(name)
  local stem, sign = tostring(name):match("^(.*)([+-])$")
  local lepton = stem and tables.set({ "e", "mu", "tau", "W" })[stem]
  return (lepton and particles[stem]) or (sign == "-" and particles[stem .. "+"])
end

return {
  particles = read_only("alpaca.particles", particles, function(name)
    return other_charge(name) or check.unknown("particle", name, tables.keys(particles), true)
  end),
  constants = read_only("alpaca.constants", constants, function(name)
    check.fail(
      "unknown constant '%s'; masses and widths are such as alpaca.particles[\"B+\"].mass (known: %s)",
      name,
      table.concat(tables.keys(constants), ", ")
    )
  end),
}
