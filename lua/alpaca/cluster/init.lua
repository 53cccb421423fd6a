--- Sharing independent items of work among the ranks of an MPI job (doc/clusters.md).
local call = require("alpaca.support.call")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local checkpoints = require("alpaca.cluster.checkpoint")
local native = require("alpaca.native")
local progress = require("alpaca.support.progress")
local records = require("alpaca.cluster.records")
local tables = require("alpaca.support.tables")
local usage = require("alpaca.biblio.usage")
local wire = require("alpaca.cluster.wire")
local worlds = require("alpaca.cluster.world")

--- Under mpirun every rank runs the whole script.
---@class alpaca.Cluster
local cluster = {}

local MAX_ITEMS <const> = 100000000
local CHUNK_SECONDS <const> = 0.05 -- of work between two requests for more
local LARGEST_CHUNK <const> = 64 -- bounds what one rank holds back if the items turn slow
local GRACE_SECONDS <const> = 3 -- for the other ranks to finish their items after an error
local SUCCESS <const>, FAILURE <const> = "+", "-"

local function on_rank(world, problem)
  return tostring(problem) .. (world.size > 1 and (" (on rank %d)"):format(world.rank) or "")
end

-- Runs one phase on every rank, and gives each the strings of all, or raises the first rank's error.
local function together(world, phase, ...)
  local done, own = pcall(phase, ...)
  local all, ended = world.exchange(done and SUCCESS .. own or FAILURE .. on_rank(world, own))
  if not all then
    check.fail("rank %d has ended without this map; every rank must call it", ended)
  end
  for n, said in ipairs(all) do
    if said:sub(1, 1) ~= SUCCESS then
      error(said:sub(2), 0)
    end
    all[n] = said:sub(2)
  end
  return all
end

local function check_agreement(world, job)
  local all = together(world, function()
    return job.identity
      .. (job.path and " checkpoint=" .. job.path or "")
      .. (" physics=" .. job.physics)
  end)
  for n, identity in ipairs(all) do
    if identity ~= all[1] then
      check.fail("the ranks disagree: rank 0 has %s, but rank %d has %s", all[1], n - 1, identity)
    end
  end
end

local function encoded_result(f, item)
  return wire.encode((f(item)))
end

-- The keys come before the result, so that no checkpoint holds it without them.
local function compute(job, f, item, collect)
  math.randomseed(job.seed, item)
  local keys, done, result = collect(encoded_result, f, item)
  if not done then
    error(("%s (in item %d)"):format(result, item), 0)
  end
  for n, key in ipairs(keys) do
    keys[n] = records.one(records.CITATION, key)
  end
  return table.concat(keys) .. records.one(item, result)
end

local function work(world, job, f, pending)
  local log <close> = job.path and checkpoints.open(job, world.rank)
  local bar <close> = progress.bar("map")
  local own, chunk, collect = {}, 1, usage.collector()
  local first = world.take(chunk)
  while first < #pending do
    local started, last = native.now(), math.min(first + chunk, #pending)
    for k = first + 1, last do
      own[#own + 1] = compute(job, f, pending[k], collect)
      if log then
        checkpoints.append(log, own[#own])
      end
    end
    if bar.update and world.rank == 0 then
      bar.update(last, #pending)
    end
    chunk = native.now() - started < CHUNK_SECONDS and 2 * chunk or chunk // 2
    chunk = math.max(math.min(chunk, LARGEST_CHUNK, (#pending - last) // (4 * world.size)), 1)
    first = world.take(chunk)
  end
  return table.concat(own)
end

local mapping = false

local function shared_work(world, job, f, pending)
  -- The script's own stream goes on from here, whichever items this rank computes.
  local outer, next_seed = mapping, math.random(0)
  world.start_counter()
  mapping = true
  local done, result = pcall(work, world, job, f, pending)
  mapping = outer
  math.randomseed(next_seed)
  if not done then
    world.abort_unless_exchanged(GRACE_SECONDS, on_rank(world, result))
    world.take(#pending + 1) -- leaves nothing for the others
  end
  world.stop_counter()
  return done and result or error(result, 0)
end

local function finished_before(world, job)
  local finished = records.none()
  local all = together(world, function()
    if not (job.path and world.rank == 0) then
      return ""
    end
    local bytes = records.all(checkpoints.load(job), job.n)
    checkpoints.save(job, bytes)
    return bytes
  end)
  records.read(all[1], finished)
  return finished
end

local function finish(world, job, f)
  local finished, pending = finished_before(world, job), {}
  for item = 1, job.n do
    pending[#pending + 1] = not finished.results[item] and item or nil
  end
  -- A checkpoint cannot tell whether `f` has changed, so its use must not go unseen.
  if #pending < job.n and world.rank == 0 then
    check.note("%d of %d items are taken from '%s'", job.n - #pending, job.n, job.path)
  end
  for _, bytes in ipairs(together(world, shared_work, world, job, f, pending)) do
    records.read(bytes, finished)
  end
  together(world, function()
    if job.path and world.rank == 0 then
      checkpoints.save(job, records.all(finished, job.n))
    end
    return ""
  end)
  return finished
end

--- `{ f(1), ..., f(n) }`, on every rank. Under mpirun the ranks share the items as they become free;
--- the result is the same, bit for bit, as that of one process. math.random is seeded anew for each
--- item, from `seed` and its number. A result may hold numbers, strings, tables, arrays and couplings.
---@param n integer
---@param f fun(i: integer): any
---@param checkpoint? string a file of the finished items, from which a killed job resumes
---@param seed? integer 0 by default
---@return any[]
---@usage alpaca.cluster.map(3, function(i) return i * i end)
function cluster.map(n, f, checkpoint, seed)
  -- A map within an item draws its seed, or every item would see the same random numbers.
  if seed == nil then
    seed = mapping and math.random(0) or 0
  end
  local job = {
    n = check.integer(n, "n", 0, MAX_ITEMS),
    seed = check.integer(seed, "seed", math.mininteger, math.maxinteger),
    path = checkpoint,
    physics = checkpoints.physics(),
  }
  check.that(type(f) == "function", f, "f", "a function")
  check.that(
    checkpoint == nil or (type(checkpoint) == "string" and checkpoint:find("[^/]$")),
    checkpoint,
    "checkpoint",
    "the name of a file"
  )
  job.identity = ("n=%d seed=%d tier=%s"):format(job.n, job.seed, catalogue.tier())

  local world = mapping and worlds.alone() or worlds.of_job()
  check_agreement(world, job)
  local finished, results = finish(world, job, f), {}
  usage.record(usage.fixed(tables.keys(finished.keys)))
  for item = 1, job.n do
    results[item] = wire.decode(finished.results[item])
  end
  return results
end
call.publish(cluster, "map", { required = 2 })

--- This process's rank, from 0. Let only rank 0 print and write files.
---@return integer
---@usage alpaca.cluster.rank()
function cluster.rank()
  return worlds.of_job().rank
end
call.publish(cluster, "rank")

--- The number of ranks; 1 without mpirun.
---@return integer
---@usage alpaca.cluster.size()
function cluster.size()
  return worlds.of_job().size
end
call.publish(cluster, "size")

return cluster
