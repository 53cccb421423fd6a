--- What the tests of the physics share.
local native = require("alpaca.native")
local t = require("harness")

local physics = {}

physics.LAMBDA = 4 * math.pi * 1000

--- The parsed file data/NAME.json.
function physics.data(name)
  return alpaca.json.load(("%s/data/%s.json"):format(t.root, name))
end

physics.sm = physics.data("standard-model")
physics.mass, physics.width = {}, {}
for name, particle in pairs(physics.sm.particles.values) do
  physics.mass[name], physics.width[name] = particle.mass, particle.width
end

--- `printed` is a number as a table shows it, such as "8.318e-9": all its digits must be right.
function physics.digits(got, printed, label)
  local last_place = 10
    ^ (tonumber(printed:match("e(.*)") or 0) - #(printed:match("%.(%d*)") or ""))
  local right = math.abs(got - tonumber(printed)) <= last_place / 2
  if not right then
    error(("%s is %.10g, expected %s"):format(label or "the value", got, printed), 2)
  end
end

function physics.between(got, low, high, label)
  local inside = got >= low and got <= high
  if not inside then
    error(("%s is %.17g, outside [%g, %g]"):format(label or "the value", got, low, high), 2)
  end
end

--- The positive number `steps` floats above x.
function physics.beside(x, steps)
  return (string.unpack("d", string.pack("j", string.unpack("j", string.pack("d", x)) + steps)))
end

--- The ALP's decay channels that have a threshold, with that mass.
function physics.decay_thresholds()
  local mass = physics.mass
  return {
    ["e e"] = 2 * mass.e,
    ["mu mu"] = 2 * mass.mu,
    ["tau tau"] = 2 * mass.tau,
    ["e mu"] = mass.e + mass.mu,
    ["e tau"] = mass.e + mass.tau,
    ["mu tau"] = mass.mu + mass.tau,
    ["charm charm"] = 2 * mass.c,
    ["bottom bottom"] = 2 * mass.b,
    ["pi0 pi0 pi0"] = 3 * mass.pi0,
    ["pi+ pi- pi0"] = 2 * mass["pi+"] + mass.pi0,
    ["eta pi0 pi0"] = 2 * mass.pi0 + mass.eta,
    ["eta pi+ pi-"] = 2 * mass["pi+"] + mass.eta,
    ["eta_prime pi0 pi0"] = 2 * mass.pi0 + mass.etap,
    ["eta_prime pi+ pi-"] = 2 * mass["pi+"] + mass.etap,
    ["gamma pi+ pi-"] = 2 * mass["pi+"],
    ["omega omega"] = 2 * mass.omega,
  }
end

--- Those that the models "chiral" and "resonant" add or move.
function physics.chiral_thresholds()
  local mass = physics.mass
  return {
    ["K+ K- pi0"] = 2 * mass["K+"] + mass.pi0,
    ["K0 K0 pi0"] = 2 * mass.K0 + mass.pi0,
    ["K+ K0 pi-"] = mass["K+"] + mass.K0 + mass["pi+"],
    ["K- K0 pi+"] = mass["K+"] + mass.K0 + mass["pi+"],
    ["gamma omega"] = mass.omega,
    ["gamma phi"] = mass.phi,
    ["omega pi+ pi-"] = mass.omega + 2 * mass["pi+"],
    ["K*+ K*-"] = 2 * mass["K*+"],
    ["K*0 K*0"] = 2 * mass["K*0"],
    ["phi phi"] = 2 * mass.phi,
    ["charm charm"] = 3.8717,
    ["bottom bottom"] = 10.6041,
  }
end

--- Every mass at which a formula of the running or of the decays changes, but for the poles.
function physics.decay_edges()
  local mass, edges = physics.mass, { 1.4, 2.5 }
  for _, list in ipairs({
    physics.decay_thresholds(),
    physics.data("decays").form_factor.values.m,
  }) do
    for _, edge in pairs(list) do
      edges[#edges + 1] = edge
    end
  end
  for _, name in ipairs({ "freeze", "c", "b" }) do
    edges[#edges + 1] = physics.sm.thresholds.values[name]
  end
  for _, name in ipairs({ "e", "mu", "tau", "u", "d", "s", "c", "b" }) do
    for _, factor in ipairs({ 1, 2, 2 / math.sqrt(1000) }) do -- the last is for the series of B₁
      edges[#edges + 1] = factor * mass[name]
    end
  end
  table.sort(edges)
  return edges
end

--- The same for the models "chiral" and "resonant".
function physics.chiral_edges()
  local edges = { 0.548, 0.56, 0.958, 1.75, 3, 3.5 }
  for _, list in ipairs({ physics.decay_edges(), physics.chiral_thresholds() }) do
    for _, edge in pairs(list) do
      edges[#edges + 1] = edge
    end
  end
  table.sort(edges)
  return edges
end

function physics.uv(values, options)
  return alpaca.ALPcouplings(values, physics.LAMBDA, "derivative_above", options)
end

--- Couplings that hold as they are at every mass, if used with `physics.FIXED`.
function physics.low(values, basis)
  return alpaca.ALPcouplings(values, 100, basis or "RL_below")
end

physics.FIXED = { integrator = "no_rge" }

--- The two benchmarks of arXiv:2501.04525, near 1 GeV.
physics.GLUON = physics.low({
  cG = 1,
  cuR = -0.0332,
  cdR = alpaca.diag({ -0.0332, -0.0332, -0.0032 }),
})
physics.FERMION = physics.low({
  cuR = 1.7478,
  cdR = alpaca.diag({ 1.9722, 1.9722, 2.0935 }),
  ceR = 2.1122,
})

local function matrix(entry)
  local result = alpaca.eye(3)
  for i = 1, 3 do
    for j = 1, 3 do
      result[i][j] = entry(i, j)
    end
  end
  return result
end

--- The Hermitian matrix with this one entry, and its mirror image.
function physics.entry(row, column, value)
  return matrix(function(i, j)
    return i == row and j == column and value
      or i == column and j == row and alpaca.conj(value)
      or 0
  end)
end

function physics.adjoint(a)
  return matrix(function(i, j)
    return alpaca.conj(a[j][i])
  end)
end

function physics.product(a, b, ...)
  return not b and a
    or physics.product(
      matrix(function(i, j)
        return a[i][1] * b[1][j] + a[i][2] * b[2][j] + a[i][3] * b[3][j]
      end),
      ...
    )
end

--- Three plane rotations, each with a phase on one column.
local function random_unitary()
  local U = alpaca.eye(3)
  for p = 1, 3 do
    local q, angle, turn = p % 3 + 1, 2 * math.pi * math.random(), alpaca.eye(3)
    local phase = alpaca.exp(2 * math.pi * math.random() * alpaca.I)
    turn[p][p], turn[p][q] = math.cos(angle), math.sin(angle) * phase
    turn[q][p], turn[q][q] = -math.sin(angle), math.cos(angle) * phase
    U = physics.product(U, turn)
  end
  return U
end

--- The same physics as `physics.uv(values)`, in a random flavour basis.
function physics.in_random_basis(values)
  local rotated, rotations = { cG = values.cG, cW = values.cW, cB = values.cB }, {}
  for _, name in ipairs({ "qL", "uR", "dR", "lL", "eR" }) do
    local U = random_unitary()
    rotations[({ qL = "VuL", lL = "VeL" })[name] or "V" .. name] = U
    rotated["c" .. name] = physics.product(U, values["c" .. name], physics.adjoint(U))
  end
  return physics.uv(rotated, rotations)
end

--- Every observable that needs no experiment and no star, once, as { name, measure }.
function physics.observables()
  local list, seen = {}, {}
  for _, process in ipairs(native.processes()) do
    local is_rate = process.measure ~= "event_count" and process.measure ~= "stellar_signal"
    list[#list + 1] = not seen[process.name] and is_rate and process or nil
    seen[process.name] = true
  end
  return list
end

--- Every X -> Y a of the flavour family, as { name, parent, threshold }.
function physics.productions()
  local list, other_names = {}, { gamma = 0, ["eta'"] = physics.mass.etap }
  for _, observable in ipairs(physics.observables()) do
    local parent, daughter = observable.name:match("^(%S+) %-> (%S+) a$")
    list[#list + 1] = parent
        and select(4, native.observable(observable.name, "any")) == "flavour"
        and {
          name = observable.name,
          parent = parent,
          threshold = physics.mass[parent] - (other_names[daughter] or physics.mass[daughter]),
        }
      or nil
  end
  return list
end

physics.S = 10.58 ^ 2

--- Any of them, through the function for its kind.
function physics.predict(observable, ma, couplings, fa, options)
  if observable.measure == "cross_section" then
    return alpaca.cross_section(observable.name, ma, couplings, physics.S, fa, options)
  end
  return alpaca[observable.measure](observable.name, ma, couplings, fa, options)
end

return physics
