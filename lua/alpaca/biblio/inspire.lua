--- BibTeX entries from INSPIRE-HEP's bibliography generator, kept in a cache (doc/citations.md).
local check = require("alpaca.check")
local files = require("alpaca.files")
local http = require("alpaca.http")
local native = require("alpaca.native")
local tables = require("alpaca.tables")

local inspire = {}

local CACHE_VERSION <const> = 1
local RATE_PAUSE <const> = 5 -- seconds: refused requests count towards INSPIRE's limit too
local FORGET_UNKNOWN <const> = 7 * 24 * 3600 -- seconds, after which a key that it lacked is asked for again
local NO_KEY_FOUND <const> = 400

-- A cache that cannot be read is no loss: it is filled again.
local function read_cache(path)
  local read, saved = pcall(function()
    local file = native.json_decode(native.read_text(path))
    return file.version == CACHE_VERSION
      and { entries = tables.merged(file.entries), unknown = tables.merged(file.unknown) }
  end)
  local cache = { version = CACHE_VERSION, entries = {}, unknown = {} }
  for key, entry in pairs(read and saved and saved.entries or {}) do
    cache.entries[key] = type(key) == "string" and type(entry) == "string" and entry or nil
  end
  for key, since in pairs(read and saved and saved.unknown or {}) do
    cache.unknown[key] = type(key) == "string"
        and type(since) == "number"
        and os.time() - since < FORGET_UNKNOWN
        and since
      or nil
  end
  return cache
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

-- Fills the cache, and gives the cause if that failed.
local function fetch(keys, cache)
  local base = (os.getenv("ALPACA_INSPIRE_URL") or "https://inspirehep.net/api"):gsub("/+$", "")
  local body, cause, status = http.fetch(
    base .. "/bibliography-generator?format=bibtex",
    {
      file_name = "keys.tex",
      content = ("\\cite{%s}\n"):format(table.concat(keys, ",")),
      rate_pause = RATE_PAUSE,
    }
  )
  local understood, url, refused = pcall(read_reply, body)
  if status == NO_KEY_FOUND then
    body, refused = "", tables.set(keys)
  elseif not understood then
    return cause or "its answer is not understood"
  else
    body, cause = http.fetch(url, { rate_pause = RATE_PAUSE })
  end

  local found = {}
  for kind, fields in
    (body and utf8.len(body) and not body:find("\0", 1, true) and body or ""):gmatch(
      "(@%a+)%s*(%b{})"
    )
  do
    found[fields:match("^{%s*([^,%s]*)")] = kind .. fields
  end
  for _, key in ipairs(keys) do
    cache.entries[key], cache.unknown[key] =
      found[key], not found[key] and refused[key] and os.time() or nil
    cause = cause
      or (not found[key] and not refused[key] and "its answer lacks some entries" or nil)
  end
  return cause
end

--- What is known of these keys, after asking INSPIRE for those that are not in the cache.
---@param keys string[]
---@return { entries: string[], unknown: string[], missing: string[], cause: string? } # `unknown`
---  are the keys that INSPIRE lacks, and `missing` those that it could not be asked for
function inspire.look_up(keys)
  local path = files.user_file("XDG_CACHE_HOME", ".cache", "inspire.json")
  local cache, own = read_cache(path), files.data("bibliography.json").entries
  local function is_open(key)
    return not (own[key] or cache.entries[key] or cache.unknown[key]) and key
  end
  local wanted, cause = tables.map(keys, is_open), nil
  if #wanted > 0 then
    cause = fetch(wanted, cache)
    if
      #tables.map(keys, is_open) < #wanted
      and not pcall(native.write_file, path, native.json_encode(cache))
    then
      check.warn("cannot keep the fetched references in a cache")
    end
  end
  return {
    entries = tables.map(keys, function(key)
      return own[key] or cache.entries[key]
    end),
    unknown = tables.map(keys, function(key)
      return cache.unknown[key] and key
    end),
    missing = tables.map(keys, is_open),
    cause = cause,
  }
end

return inspire
