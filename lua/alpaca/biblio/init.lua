--- The papers that a calculation rests on.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local tables = require("alpaca.support.tables")
local usage = require("alpaca.biblio.usage")

---@class alpaca.Citations
local citations = {}

--- Each calculation records the papers that it rests on.
---@class alpaca.Biblio
---@field citations alpaca.Citations
local biblio = { citations = citations }

--- The INSPIRE keys of all that has been used so far, or within the open context, sorted.
---@return string[]
---@usage alpaca.biblio.citations.keys()
function citations.keys()
  local keys = {}
  for subject, range in pairs(usage.contexts[#usage.contexts]) do
    keys = tables.merged(keys, tables.set(subject:sources(range[1], range[2])))
  end
  return tables.keys(keys)
end
call.publish(citations, "keys")

--- Writes those references as BibTeX. It asks INSPIRE-HEP for the entries that are not in the cache;
--- without a network it writes what it knows and lists the other keys.
---@param filename string
---@return boolean complete
---@usage alpaca.biblio.citations.generate_bibtex("references.bib")
function citations.generate_bibtex(filename)
  return require("alpaca.biblio.bibtex").write(citations.keys(), check.string(filename, "filename"))
end
call.publish(citations, "generate_bibtex", { required = 1 })

--- Collects citations afresh until the `<close>` variable that holds it goes out of scope.
---@param merge? boolean whether they then join the outer ones; true by default
---@return table
---@usage do
---    local _ <close> = alpaca.biblio.citations_context { merge = false }
---    alpaca.branching_ratio("B+ -> K+ a", 1, couplings, 1e6)
---    print(table.concat(alpaca.biblio.citations.keys(), " "))
---  end
function biblio.citations_context(merge)
  return (usage.open(check.flag(merge, "merge", true)))
end
call.publish(biblio, "citations_context")

return biblio
