--- BibTeX entries from INSPIRE-HEP's bibliography generator, kept in a cache (doc/citations.md).
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local http = require("alpaca.support.http")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local inspire = {}

local CACHE_VERSION <const> = 1
local RATE_PAUSE <const> = 5 -- seconds: refused requests count towards INSPIRE's limit too
local ASK_AGAIN_AFTER <const> = 7 * 24 * 3600 -- seconds, for a key that it lacked
local NO_KEY_FOUND <const> = 400
local KEYS_AT_ONCE <const> = 40 -- it searches for each before it sends its first byte

--- The whole entries of a BibTeX text, by key.
---@param text string
---@return table<string, string>
function inspire.entries_in(text)
  local found = {}
  for kind, fields in text:gmatch("(@%a+)%s*(%b{})") do
    if utf8.len(fields) and not fields:find("\0", 1, true) then
      found[fields:match("^{%s*([^,%s]*)")] = kind .. fields
    end
  end
  return found
end

local function members_of_type(map, wanted)
  local members = {}
  for key, value in pairs(type(map) == "table" and map or {}) do
    members[key] = type(key) == "string" and type(value) == wanted and value or nil
  end
  return members
end

-- A cache that cannot be read is no loss: it is filled again.
local function read_cache(path)
  local read, saved = pcall(function()
    return native.json_decode(native.read_text(path))
  end)
  saved = read and type(saved) == "table" and saved.version == CACHE_VERSION and saved or {}
  return {
    version = CACHE_VERSION,
    entries = members_of_type(saved.entries, "string"),
    unknown = members_of_type(saved.unknown, "number"),
  }
end

-- The documentation has `errors` inside `data`, the server beside it.
local function read_reply(body)
  local reply = native.json_decode(native.decode_text(body))
  local refused = {}
  for _, problem in ipairs(tables.joined(reply.errors or {}, reply.data.errors or {})) do
    refused[problem.message:match("[Rr]eference to (%S+)") or ""] = true
  end
  return check.string(reply.data.download_url, "download_url"), refused
end

-- The entries by key and the set of keys that INSPIRE lacks, and the cause if it gave no answer.
local function fetch_some(keys)
  local base = (os.getenv("ALPACA_INSPIRE_URL") or "https://inspirehep.net/api"):gsub("/+$", "")
  local body, cause, status = http.fetch(base .. "/bibliography-generator?format=bibtex", {
    file_name = "keys.tex",
    content = ("\\cite{%s}\n"):format(table.concat(keys, ",")),
    rate_pause = RATE_PAUSE,
  })
  if status == NO_KEY_FOUND then
    return {}, tables.set(keys)
  elseif not body then
    return {}, {}, cause
  end
  local understood, url, refused = pcall(read_reply, body)
  if not understood then
    return {}, {}, "its answer is not understood"
  end
  body, cause = http.fetch(url, { rate_pause = RATE_PAUSE })
  return inspire.entries_in(body or ""), refused, cause
end

local function fetch(keys)
  local found, refused = {}, {}
  for first = 1, #keys, KEYS_AT_ONCE do
    local some = table.move(keys, first, math.min(first + KEYS_AT_ONCE - 1, #keys), 1, {})
    local entries, lacking, cause = fetch_some(some)
    found, refused = tables.merged(found, entries), tables.merged(refused, lacking)
    if cause then
      return found, refused, cause
    end
  end
  return found, refused
end

local function update(cache, wanted, keys)
  local found, refused, cause = fetch(wanted)
  local changed = false
  -- A server that knows nothing of a whole bibliography is not believed.
  local credible = #wanted < #keys or next(found)
  for _, key in ipairs(wanted) do
    if found[key] or (refused[key] and credible) then
      cache.entries[key], cache.unknown[key] = found[key], not found[key] and os.time() or nil
      changed = true
    end
  end
  if cause then
    return changed, ("cannot get the references over the network (INSPIRE-HEP: %s)"):format(cause)
  elseif not credible and #tables.keys(refused) == #wanted then
    return changed, "INSPIRE-HEP answered that it found none of the references"
  end
  return changed, "INSPIRE-HEP answered, but its answer lacks some entries"
end

--- What is known of these keys, after asking INSPIRE for those that are not in the cache.
---@param keys string[]
---@return { entries: table<string, string>, unknown: string[], missing: string[], cause: string? }
---  # `unknown` are the keys that INSPIRE lacks, and `missing` those that it did not answer for
function inspire.look_up(keys)
  local path = files.user_file("XDG_CACHE_HOME", ".cache", "inspire.json")
  local cache, own = read_cache(path), files.data("bibliography.json").entries
  local foreign = tables.map(keys, function(key)
    return not own[key] and key
  end)
  local wanted = tables.map(foreign, function(key)
    return not cache.entries[key]
      and os.time() - (cache.unknown[key] or 0) > ASK_AGAIN_AFTER
      and key
  end)
  local changed, cause = false, nil
  if #wanted > 0 then
    changed, cause = update(cache, wanted, foreign)
  end
  if changed and not pcall(native.write_file, path, native.json_encode(cache)) then
    check.warn("cannot keep the fetched references in a cache")
  end

  local known = { entries = {}, unknown = {}, missing = {}, cause = cause }
  for _, key in ipairs(keys) do
    known.entries[key] = own[key] or cache.entries[key]
    if not known.entries[key] then
      table.insert(cache.unknown[key] and known.unknown or known.missing, key)
    end
  end
  return known
end

return inspire
