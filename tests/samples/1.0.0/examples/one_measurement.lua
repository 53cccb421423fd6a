-- LHCb's limit on a long-lived ALP in B⁺ → K⁺ μ⁺ μ⁻ (manual, section 6.2).
local lhcb = alpaca.experimental_data.get_measurements("B+ -> K+ mu mu").LHCb
local point = { ma = 1.2, ctau = 100 } -- GeV and cm

local central, left, right = lhcb:get_values(point)
print(("Bound = %.8e + %.8e - %g"):format(central, right, left))
print(("%s decay with probability %.8f"):format(lhcb.decay_type, lhcb:decay_probability(point)))
