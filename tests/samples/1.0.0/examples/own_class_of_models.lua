-- A new class of models: one coupling for all fermions (manual, section 4.2).
local ModelBase = alpaca.uvmodels.ModelBase

local UniversalModel = ModelBase:extend()

function UniversalModel:init(name, cf)
  ModelBase.init(self, name, { cuR = cf, cdR = cf, cqL = cf, ceR = cf, clL = cf })
end

local model = UniversalModel("Universal", alpaca.symbol("c_f"))
print(model:couplings_latex())
print(model:get_couplings({ c_f = 1 }, 1000))
