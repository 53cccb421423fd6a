--- Writing a .bib file.
local check = require("alpaca.check")
local inspire = require("alpaca.biblio.inspire")
local native = require("alpaca.native")
local tables = require("alpaca.tables")

local bibtex = {}

local function listed(title, keys)
  return #keys > 0 and { ("%% %s\n%%   %s"):format(title, table.concat(keys, "\n%   ")) } or {}
end

--- An existing file is replaced only by a complete one; an incomplete one is then written beside it.
---@param keys string[]
---@param path string
---@return boolean complete whether INSPIRE has answered for every key
function bibtex.write(keys, path)
  local found = inspire.look_up(keys)
  local complete = #found.missing == 0
  local text = table.concat(
    tables.joined(
      {
        ("%% Written by alpaca %s. Please also cite ALPaca, arXiv:2508.08354."):format(
          native.version
        ),
      },
      listed("Not fetched, since INSPIRE-HEP could not be asked:", found.missing),
      listed("Not found on INSPIRE-HEP:", found.unknown),
      found.entries
    ),
    "\n\n"
  ) .. "\n"
  local kept = not complete and native.file_kind(path) ~= nil
  local target = kept and path .. ".incomplete" or path
  native.write_file(target, text)

  if #found.unknown > 0 then
    check.warn("INSPIRE-HEP does not know %s", table.concat(found.unknown, ", "))
  end
  if not complete then
    check.warn(
      "no references from the network (INSPIRE-HEP: %s); "
        .. "'%s' is incomplete: it has %d entries and lists the other %d keys%s",
      found.cause,
      target,
      #found.entries,
      #found.missing,
      kept and (", and '%s' is left as it was"):format(path) or ""
    )
  end
  return complete
end

return bibtex
