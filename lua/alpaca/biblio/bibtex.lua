--- Writing a .bib file.
local check = require("alpaca.support.check")
local inspire = require("alpaca.biblio.inspire")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local bibtex = {}

local SIGNATURE <const> = "% Written by alpaca "
local ALPACA_PAPER <const> = "Alda:2025nsz"

local function listed(title, keys)
  return #keys > 0 and { ("%% %s\n%%   %s"):format(title, table.concat(keys, "\n%   ")) } or {}
end

-- What writing to the path would lose: nothing, if it is a device or a pipe.
local function content_of(path)
  if path == "/dev/stdout" or native.file_kind(path) ~= "file" then
    return ""
  end
  local file <close>, cause = io.open(path, "r+b") -- unlike "rb", this never waits at a pipe
  if not file then
    check.fail("cannot write %s", cause)
  end
  return (file:seek("end") or 0) > 0 and file:seek("set") and file:read("a") or ""
end

-- An entry that the user has added for a key that INSPIRE lacks stays in the file.
local function keep_own_entries(found, old)
  local own = inspire.entries_in(old)
  found.unknown = tables.map(found.unknown, function(key)
    found.entries[key] = own[key]
    return not own[key] and key
  end)
end

local function text_of(keys, found)
  local parts = tables.joined(
    {
      SIGNATURE
        .. native.version
        .. ". Please also cite ALPaca, "
        .. ALPACA_PAPER
        .. " (arXiv:2508.08354).",
    },
    listed("Not fetched from INSPIRE-HEP:", found.missing),
    listed("Not found on INSPIRE-HEP:", found.unknown),
    tables.map(keys, function(key)
      return found.entries[key]
    end)
  )
  return table.concat(parts, "\n\n") .. "\n"
end

--- An existing file is replaced only by a complete one; an incomplete one is then written beside it.
---@param keys string[]
---@param path string
---@return boolean complete whether INSPIRE has answered for every key
function bibtex.write(keys, path)
  keys = tables.set(keys)[ALPACA_PAPER] and keys or tables.joined(keys, { ALPACA_PAPER })
  local old, beside = content_of(path), path .. ".incomplete"
  local found = inspire.look_up(keys)
  keep_own_entries(found, old)
  local complete = #found.missing == 0
  local target = (complete or old == "") and path or beside
  native.write_file(target, text_of(keys, found))
  if complete and select(2, pcall(content_of, beside)):sub(1, #SIGNATURE) == SIGNATURE then
    os.remove(beside)
  end

  if #found.unknown > 0 then
    check.warn("not found on INSPIRE-HEP: %s", table.concat(found.unknown, ", "))
  end
  if not complete then
    check.warn(
      "%s; '%s' is incomplete: it has %d entries and lists %d keys that were not fetched%s",
      found.cause,
      target,
      #tables.keys(found.entries),
      #found.missing,
      target == beside and (", and '%s' is left as it was"):format(path) or ""
    )
  end
  return complete
end

return bibtex
