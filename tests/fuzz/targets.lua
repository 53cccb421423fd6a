--- The fuzzer's targets that are written in Lua. An error that leaves one of them is a finding.
local alpaca = require("alpaca")
local label = require("alpaca.plotting.label")

local targets = {}

-- A refusal must be one of ours, not one of Lua's about our own code. The signs are patterns
-- because the fuzzer learns to quote whatever is searched for as plain text.
local function attempt(f, ...)
  local done, result = pcall(f, ...)
  for _, sign in ipairs({ "attempt%sto", "bad%sargument", "stack%soverflow", "lua/alpaca/.*%.lua:" }) do
    if not done and result:find(sign) then
      error(result, 0)
    end
  end
  return done and result
end

local function check_pieces(pieces)
  for _, piece in ipairs(pieces or {}) do
    assert(utf8.len(piece.text or ""), "a piece of a label is not UTF-8")
    check_pieces(piece.sub)
    check_pieces(piece.sup)
    check_pieces(piece.over)
  end
end

function targets.label(text)
  check_pieces(attempt(label.parse, text))
end

function targets.saved(text)
  local file = assert(io.open("saved/input.json", "wb"))
  assert(file:write(text))
  file:close()
  local result = attempt(alpaca.statistics.load, "saved/input.json")
  if result then
    attempt(tostring, result)
    for _, method in ipairs({
      "significance",
      "strongest",
      "get_measurements",
      "split_measurements",
    }) do
      attempt(tostring, attempt(result[method], result))
    end
  end
end

return targets
