--- UV-complete models.
local base = require("alpaca.uvmodels.base")
local call = require("alpaca.support.call")
local charged = require("alpaca.uvmodels.charged")
local check = require("alpaca.support.check")
local ksvz = require("alpaca.uvmodels.ksvz")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

--- A model has a `name` and `couplings`, which are expressions of its parameters.
---@class alpaca.Models
---@field ModelBase alpaca.Model the class of all models; call a class to make a model
---@field PQChargedModel alpaca.PQChargedModel the class for charged Standard Model fermions
---@field KSVZ_model alpaca.KSVZModel the class for new heavy fermions
---@field Flaxion alpaca.Flaxion the class whose charges fix the Yukawa matrices too
---@field beta alpaca.Expression the angle of the DFSZ-like models
---@field KSVZ_charge alpaca.Expression the charge of the KSVZ-like models
---@field QED_DFSZ alpaca.Model
---@field u_DFSZ alpaca.Model
---@field e_DFSZ alpaca.Model
---@field nonuniversal_DFSZ alpaca.Model
---@field Q_KSVZ alpaca.Model
---@field L_KSVZ alpaca.Model
---@field Y_KSVZ alpaca.Model
---@field flaxion_benchmark alpaca.Model
local uvmodels = {
  ModelBase = base.ModelBase,
  PQChargedModel = charged.PQChargedModel,
  Flaxion = charged.Flaxion,
  KSVZ_model = ksvz.KSVZ_model,
  HeavyFermion = ksvz.HeavyFermion,
}

--- The model that a model file returns. The file cannot reach files, processes or the network, and
--- runs under a cap on instructions and memory (doc/models.md).
---@param path string
---@return alpaca.Model
---@usage io.open("model.lua", "w"):write('return alpaca.uvmodels.ModelBase("G", { cG = 1 })'):close()
---  print(alpaca.uvmodels.load("model.lua"))
function uvmodels.load(path)
  local data = native.json_decode(native.run_model_file(native.read_text(path), path), path)
  return check.within(path, require("alpaca.uvmodels.transfer").from_data, data)
end
call.publish(uvmodels, "load", { required = 1 })

-- The predefined models and their symbols are made on first use.
local function predefined()
  return require("alpaca.uvmodels.predefined")
end

return setmetatable(uvmodels, {
  __index = function(_, name)
    local found = predefined().symbols[name] or predefined().build(name)
    return found and rawset(uvmodels, name, found)[name]
  end,
  __pairs = function()
    for _, name in ipairs(tables.joined(predefined().names, tables.keys(predefined().symbols))) do
      rawset(uvmodels, name, uvmodels[name])
    end
    return next, uvmodels
  end,
})
