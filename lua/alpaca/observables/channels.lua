--- The ALP's decay channels, and which of them are sums of others.
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local channels = {}

---@class alpaca.Channel
---@field name string
---@field key string
---@field sum boolean
---@field pdg integer[] the codes of the final state; 0 for what is no single particle
---@field within alpaca.Channel[] the sums that it is part of, the widest first

--- In the usual order.
---@type alpaca.Channel[]
channels.all = native.channels()

--- By native.observable_key of any of their names.
---@type table<string, alpaca.Channel>
channels.by_key = {}

local hadrons
for _, channel in ipairs(channels.all) do
  channel.key, channel.within = native.observable_key(channel.name), {}
  channels.by_key[channel.key] = channel
  hadrons = channel.sum and channel.parts == 0 and channel or hadrons
end
for n, channel in ipairs(channels.all) do
  if channel.hadronic or channel.parts > 0 then
    table.insert(channel.within, 1, hadrons)
  end
  for part = n + 1, n + channel.parts do
    channels.all[part].within[1] = channel
  end
end

--- The channels that are no sums; their widths add up to the total.
---@type alpaca.Channel[]
channels.exclusive = tables.map(channels.all, function(channel)
  return not channel.sum and channel
end)

--- The one pair of charge states whose sum is no channel; plots and tables add them up themselves.
channels.K_STARS =
  { name = "a -> K* K*", tex = "a \\to K^* \\bar{K}^*", "a -> K*+ K*-", "a -> K*0 K*0" }

--- The ratios or widths without `hadrons`, and with the charge states summed. They add up to the total.
---@param by_name table<string, alpaca.Numbers> all channels
---@return table<string, alpaca.Numbers>
function channels.without_charges(by_name)
  local summed, stars = {}, channels.K_STARS
  for _, channel in ipairs(channels.all) do
    summed[channel.name] = channel ~= hadrons and #channel.within < 2 and by_name[channel.name]
      or nil
  end
  summed[stars.name], summed[stars[1]], summed[stars[2]] =
    summed[stars[1]] + summed[stars[2]], nil, nil
  return summed
end

--- The names in the order of a table's columns: those of version 1.0 alphabetically, and then the
--- later ones, so that no column ever moves.
---@type string[]
channels.columns = {}
local LAST <const> = "a -> photon Z" -- it is newer than its neighbours
for _, channel in ipairs(channels.all) do
  channels.columns[#channels.columns + 1] = channel.name ~= LAST and channel.name or nil
  if channel.name == "a -> dark" then
    table.sort(channels.columns)
  end
end
table.insert(channels.columns, LAST)

return channels
