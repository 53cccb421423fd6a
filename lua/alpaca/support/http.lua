--- HTTP with time-outs and a few retries. Nothing here runs unless the user asks for the network.
local check = require("alpaca.support.check")
local native = require("alpaca.native")

local http = {}

local ATTEMPTS <const> = 4
local MOST_TIME_OUTS <const> = 3
local FIRST_PATIENCE <const> = 5 -- seconds of silence; doubled after each time-out
local FIRST_PAUSE <const> = 0.25 -- seconds; doubled after each attempt
local LONGEST_PAUSE <const> = 60
local REQUEST_TIMEOUT <const>, TOO_MANY_REQUESTS <const> = 408, 429

local function first_patience()
  local given = os.getenv("ALPACA_TIMEOUT") or ""
  return given == "" and FIRST_PATIENCE
    or check.positive(tonumber(given) or given, "ALPACA_TIMEOUT")
end

--- Percent-encodes all but the slashes of a path.
---@param path string
---@return string
function http.encode_path(path)
  return (
    path:gsub("[^%w/._~-]", function(character)
      return ("%%%02X"):format(character:byte())
    end)
  )
end

---@class alpaca.HttpOptions
---@field file_name? string with `content`, makes it a multipart POST
---@field content? string
---@field rate_pause? number the least wait after a 429; by default the time-out, doubled each time
---@field on_rate_limit? fun(seconds: number) told of each wait after a 429
---@field verify? fun(body: string): string? what is wrong with a body; it is then fetched again

-- The body, or the failure: its cause, its kind, the status, and the pause that the server asks for.
local function attempt(url, patience, options)
  local loaded, curl = pcall(require, "alpaca_http")
  if not loaded then
    return nil, { cause = check.cause(curl), kind = "lasting" }
  end
  local status, body, detail = curl.request(url, patience, options.file_name, options.content)
  if not status then
    return nil, { cause = body, kind = detail }
  elseif status == 200 then
    local fault = options.verify and options.verify(body)
    return not fault and body or nil, { cause = fault, kind = "passing", status = status }
  end
  local busy = status >= 500 or status == REQUEST_TIMEOUT or status == TOO_MANY_REQUESTS
  return nil,
    {
      cause = ("the server answered %d"):format(status),
      kind = busy and detail <= LONGEST_PAUSE and "passing" or "lasting",
      status = status,
      pause = detail,
    }
end

local function pause_after(count, failure, options)
  local asked, doubling = failure.pause or 0, 2 ^ (count - 1)
  if failure.status ~= TOO_MANY_REQUESTS then
    return math.max(asked, FIRST_PAUSE * doubling)
  end
  local least = options.rate_pause or asked > 0 and 0 or first_patience() * doubling
  local pause = math.max(asked, math.min(least, LONGEST_PAUSE))
  if options.on_rate_limit then
    options.on_rate_limit(pause)
  end
  return pause
end

--- The body of an answer with status 200.
---@param url string
---@param options alpaca.HttpOptions
---@return string? body
---@return string? cause
---@return integer? status of the last answer, if there was one
function http.fetch(url, options)
  local time_outs = 0
  for count = 1, ATTEMPTS do
    local body, failure = attempt(url, first_patience() * 2 ^ time_outs, options)
    if body then
      return body
    end
    time_outs = time_outs + (failure.kind == "time-out" and 1 or 0)
    if failure.kind == "lasting" or count == ATTEMPTS or time_outs == MOST_TIME_OUTS then
      return nil, failure.cause, failure.status
    end
    native.sleep(pause_after(count, failure, options))
  end
end

return http
