--- A model as plain data and back: the only thing that leaves a model file's sandbox.
local base = require("alpaca.uvmodels.base")
local check = require("alpaca.support.check")
local coefficient = require("alpaca.symbolic.coefficient")
local entries = require("alpaca.symbolic.entries")
local expression = require("alpaca.symbolic.expression")
local polynomial = require("alpaca.symbolic.polynomial")
local symbolic = require("alpaca.symbolic")
local tables = require("alpaca.support.tables")

local transfer = {}

local function terms_to_data(terms)
  return tables.map(terms, function(term)
    local factors = tables.map(term.factors, function(factor)
      local atom = factor.atom
      return {
        kind = atom.kind,
        name = atom.name,
        tex = atom.tex,
        power = factor.power,
        argument = atom.argument and terms_to_data(atom.argument),
      }
    end)
    return { coefficient = term.coefficient, factors = factors }
  end)
end

local function terms_from_data(data)
  local terms = {}
  for _, term in ipairs(data) do
    local c = term.coefficient
    local product =
      polynomial.constant(type(c) == "table" and coefficient.fraction(c[1], c[2]) or c)
    for _, factor in ipairs(term.factors) do
      local atom = factor.argument and terms_from_data(factor.argument) or polynomial.I
      if factor.kind == "symbol" then
        atom = expression.terms(symbolic.symbol(factor.name, factor.tex))
      elseif factor.argument and factor.kind ~= "sum" then
        atom = polynomial.apply(factor.kind, atom)
      end
      product = polynomial.multiply(product, polynomial.power(atom, factor.power))
    end
    tables.extend(terms, product)
  end
  return polynomial.add(terms, {})
end

---@param model alpaca.Model
---@return table
function transfer.to_data(model)
  local traits = base.traits[model] or {}
  return {
    name = check.string(model.name, "the model's name"),
    cite = traits.cite,
    texture = traits.texture,
    entries = tables.map(entries.of(model.couplings, "derivative_above"), function(entry)
      return tables.merged(entry, { terms = terms_to_data(entry.terms) })
    end),
  }
end

---@param data table
---@return alpaca.Model
function transfer.from_data(data)
  local couplings = { cG = 0, cW = 0, cB = 0 }
  for _, entry in ipairs(data.entries) do
    local value = expression.new(terms_from_data(entry.terms))
    if couplings[entry.name] == 0 then
      couplings[entry.name] = value
    else
      couplings[entry.name] = couplings[entry.name] or { { 0, 0, 0 }, { 0, 0, 0 }, { 0, 0, 0 } }
      couplings[entry.name][entry.row][entry.column] = value
    end
  end
  local model = base.ModelBase(data.name, couplings)
  local texture = data.texture
    and require("alpaca.uvmodels.flaxion").texture(data.texture.charges, data.texture.coefficients)
  base.traits[model] = { cite = data.cite, texture = texture }
  return model
end

return transfer
