--- The Yukawa matrices of a flaxion (doc/physics/models.md; [Ema:2016ops]).
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")

local flaxion = {}

local MULTIPLETS <const> = { yu = { "qL", "uR" }, yd = { "qL", "dR" }, ye = { "lL", "eR" } }

local defaults

---@param charges table<string, number[]> by multiplet and family
---@param coefficients table<string, any> by matrix; absent ones are the defaults
---@return { charges: table, coefficients: table<string, alpaca.Array> }
function flaxion.texture(charges, coefficients)
  local texture = { charges = {}, coefficients = {} }
  for name, multiplets in pairs(MULTIPLETS) do
    for _, multiplet in ipairs(multiplets) do
      local X = check.list(charges[multiplet], "the charges")
      texture.charges[multiplet] = {
        check.number(X[1], "a charge"),
        check.number(X[2], "a charge"),
        check.number(X[3], "a charge"),
      }
    end
    local given = coefficients[name]
    if given == nil then
      defaults = defaults or files.data("running.json").flaxion.values
      given = native.complex(defaults[name .. "_Re"], defaults[name .. "_Im"])
    end
    local matrix, shape, element = native.values(given, "coeffs_" .. name)
    check.that(
      table.concat(shape, "×") == "3×3" and element ~= "couplings",
      given,
      "coeffs_" .. name,
      "a 3×3 matrix"
    )
    texture.coefficients[name] = matrix
  end
  return texture
end

-- Y[i,j] = C[i,j] Σ_k ε^|L_i − L_k| ε^(L_k − R_k) ε^|R_k − R_j|
local function yukawa(C, L, R, eps)
  local powers = { {}, {}, {} }
  for n = 0, 8 do
    local i, j = n // 3 + 1, n % 3 + 1
    powers[i][j] = 0
    for k = 1, 3 do
      powers[i][j] = powers[i][j]
        + eps ^ (math.abs(L[i] - L[k]) + L[k] - R[k] + math.abs(R[k] - R[j]))
    end
  end
  return C * powers
end

local function yukawas_at(texture, eps)
  local yukawas = {}
  for name, multiplets in pairs(MULTIPLETS) do
    local Y = yukawa(
      texture.coefficients[name],
      texture.charges[multiplets[1]],
      texture.charges[multiplets[2]],
      eps
    )
    yukawas[name .. "_Re"], yukawas[name .. "_Im"] =
      native.elementary.real(Y), native.elementary.imag(Y)
  end
  return yukawas
end

--- Zero couplings with the flaxion's Yukawa matrices, for each scale and ε.
---@param texture table
---@param scale number|alpaca.Array
---@param eps number|alpaca.Array
---@param options table
---@return alpaca.Couplings|alpaca.Array
function flaxion.frames(texture, scale, eps, options)
  for key in pairs(options) do
    if key ~= "ew_scale" then
      check.fail("a flaxion brings its own Yukawa matrices, so it takes no %s", key)
    end
  end
  local known = {}
  local function frame(pair)
    local one_eps = check.positive(native.elementary.imag(pair), "eps")
    known[one_eps] = known[one_eps] or yukawas_at(texture, one_eps)
    return native.couplings_from_table({
      values = {},
      scale = native.elementary.real(pair),
      basis = "derivative_above",
      ew_scale = options.ew_scale,
      yukawas = known[one_eps],
    })
  end
  -- As one complex number, scale and ε broadcast against each other.
  local _, scale_shape = native.values(scale, "scale")
  local shape = native.broadcast_shape({ scale_shape, (select(2, native.values(eps, "eps"))) })
  local distinct = native.complex(native.compact(scale), native.compact(eps))
  return #shape == 0 and frame(distinct) or native.broadcast(distinct:map(frame), shape)
end

return flaxion
