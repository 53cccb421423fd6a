--- ALPcouplings: the constructor and the methods.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local usage = require("alpaca.biblio.usage")

--- Couplings at one scale, in one basis. Read and assign them by name: `c.cW = 0.5`,
--- `c.cqL[3][3] = 1`. Sets add and subtract, and multiply or divide by numbers and arrays.
---@class alpaca.Couplings
---@field scale number GeV
---@field ew_scale number GeV
---@field basis alpaca.Basis
---@field [string] any
local Couplings = native.couplings_methods

---@alias alpaca.Basis "derivative_above"|"massbasis_ew"|"RL_below"|"VA_below"

--- How couplings are run.
---@class alpaca.RunOptions
---@field integrator? "ode"|"scipy"|"leadinglog"|"symbolic"|"no_rge" "ode" by default
---@field beta? "full"|"ytop" which Yukawa couplings run in the loops
---@field match_tildecouplings? boolean true by default
---@field method? "RK23"|"RK45"|"DOP853"|"BDF" each gives the same eighth-order solution
---@field rtol? number tightens the default of 1e-10 per step
---@field atol? number the same
---@field conventions? "default"|"alpaca-1.1" the latter reproduces ALPaca's mistakes
---@field hadronic_model? alpaca.HadronicModel "chiral" by default; the running does not depend on it

---@class alpaca.CouplingsClass
---@overload fun(values: table, scale: number, basis: alpaca.Basis, options?: table): alpaca.Couplings
local ALPcouplings = {}

local couplings = { ALPcouplings = ALPcouplings }

--- The keywords of the constructor.
couplings.FRAME = { "ew_scale", "VuL", "VdL", "VuR", "VdR", "VeL", "VeR" }

---@param value any
---@return boolean
function couplings.is(value)
  return getmetatable(value) == native.couplings_metatable
end

local function is_low(basis)
  return basis == "RL_below" or basis == "VA_below"
end

local function has_expression(value, depth)
  if not check.is_plain(value) then
    return type(value) == "table"
  end
  for _, item in pairs(depth > 0 and value or {}) do
    if type(item) == "table" and has_expression(item, depth - 1) then
      return true
    end
  end
  return false
end

--- Couplings from their values: a table such as `{ cG = 1, cqL = alpaca.diag { 0, 0, 1 } }`.
--- An absent coupling is zero, and a number given for a matrix multiplies the identity.
--- With expressions among the values, the result can be run and matched symbolically.
---@param values table<string, alpaca.Numbers|alpaca.Expression>
---@param scale number GeV
---@param basis alpaca.Basis
---@param options? table ew_scale (100 GeV), and the unitary matrices that diagonalise the Yukawas
---@return alpaca.Couplings
---@usage alpaca.ALPcouplings({ cqL = 1 }, 1000, "derivative_above")
local function new(values, scale, basis, options)
  if has_expression(check.table(values, "the values of the couplings"), 3) then
    return require("alpaca.symbolic.couplings").new(
      values,
      native.new_couplings({}, scale, basis, options)
    )
  end
  usage.running(not is_low(basis), false)
  return native.new_couplings(values, scale, basis, options)
end
call.constructor(
  ALPcouplings,
  "ALPcouplings",
  new,
  { required = 3, keywords = couplings.FRAME, maps = { "values" } }
)

local function noted(c)
  usage.running(false, false)
  return c
end

--- Couplings from the table that `to_dict` gives.
---@param dict table
---@return alpaca.Couplings
---@usage alpaca.ALPcouplings.from_dict { values = { cG_Re = 1 }, scale = 2, basis = "RL_below" }
function ALPcouplings.from_dict(dict)
  return noted(native.couplings_from_table(dict))
end
call.publish_plain(ALPcouplings, "from_dict")

--- Couplings from a JSON file of ours or of ALPaca.
---@param file string|file* a path or an open file
---@return alpaca.Couplings
---@usage couplings:save("alp.json"); print(alpaca.ALPcouplings.load("alp.json"))
function ALPcouplings.load(file)
  return noted(native.couplings_from_text(require("alpaca.support.files").read(file)))
end
call.publish(ALPcouplings, "load", { required = 1 })

--- The couplings at a lower scale, in another basis: run, rotated and matched as needed.
---@param scale_out number GeV
---@param basis alpaca.Basis
---@param options? alpaca.RunOptions
---@return alpaca.Couplings
---@usage couplings:match_run(2, "VA_below", { integrator = "leadinglog" })
function Couplings:match_run(scale_out, basis, options)
  local result = native.match_run(self, scale_out, basis, options)
  local from_above = not is_low(self.basis)
  usage.running(from_above, is_low(basis) and (from_above or scale_out ~= self.scale))
  return result
end

--- The couplings in another basis at the same scale.
---@param basis alpaca.Basis
---@param options? alpaca.RunOptions
---@return alpaca.Couplings
---@usage couplings:translate("massbasis_ew")
function Couplings:translate(basis, options)
  return self:match_run(self.scale, basis, options)
end

--- An independent copy.
---@return alpaca.Couplings
---@usage couplings:copy()
function Couplings:copy()
  return (native.values(self, "the couplings"))
end

--- The structure of the JSON file, as a table.
---@return table
---@usage couplings:to_dict().values.cuR_Re[3][3]
function Couplings:to_dict()
  return native.couplings_to_table(self)
end

--- Writes a JSON file that reads back exactly, here and in ALPaca.
---@param file string|file* a path or an open file
---@usage couplings:save("alp.json")
function Couplings:save(file)
  require("alpaca.support.files").write(file, native.json_encode(self) .. "\n")
end

call.publish_methods(Couplings, couplings.is, {
  match_run = { required = 2, keywords = call.RUNNING },
  translate = { required = 1, keywords = call.RUNNING },
  copy = {},
  to_dict = {},
  save = { required = 1 },
})

--- Entry [i][j] of a coupling, which may be a scalar.
---@param c alpaca.Couplings
---@param name string
---@param i integer
---@param j integer
---@return number|alpaca.Complex
function couplings.entry(c, name, i, j)
  local value = c[name]
  return check.is_array(value) and value[i][j] or value
end

function native.couplings_metatable.__tostring(c)
  return require("alpaca.support.printing").couplings(
    check.that(couplings.is(c), c, "the value", "couplings")
  )
end

function native.couplings_metatable.__report(c)
  return require("alpaca.symbolic.listing").numeric_report(c)
end

return couplings
