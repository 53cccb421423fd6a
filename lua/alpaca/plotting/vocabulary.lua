--- The TeX commands that a label may use, beside the Greek letters of support/tex.lua.
local tables = require("alpaca.support.tables")

local vocabulary = {}

vocabulary.RELATIONS = {
  to = "→",
  rightarrow = "→",
  longrightarrow = "⟶",
  Rightarrow = "⇒",
  leftarrow = "←",
  leftrightarrow = "↔",
  approx = "≈",
  sim = "∼",
  simeq = "≃",
  le = "≤",
  leq = "≤",
  ge = "≥",
  geq = "≥",
  ne = "≠",
  neq = "≠",
  ll = "≪",
  gg = "≫",
  propto = "∝",
  equiv = "≡",
  lesssim = "≲",
  gtrsim = "≳",
  ["in"] = "∈",
  ["="] = "=",
  ["<"] = "<",
  [">"] = ">",
}

vocabulary.OPERATORS =
  { pm = "±", mp = "∓", times = "×", cdot = "·", ["+"] = "+", ["-"] = "−" }

vocabulary.SYMBOLS = {
  ell = "ℓ",
  hbar = "ℏ",
  infty = "∞",
  partial = "∂",
  prime = "′",
  ast = "∗",
  star = "⋆",
  dagger = "†",
  circ = "∘",
  langle = "⟨",
  rangle = "⟩",
  ldots = "…",
  dots = "…",
  sum = "∑",
  perp = "⊥",
  odot = "⊙",
  textbackslash = "\\",
  backslash = "\\",
  textasciicircum = "^",
  textasciitilde = "~",
  textless = "<",
  textgreater = ">",
  textbar = "|",
  vert = "|",
  left = "",
  right = "",
  big = "",
  Big = "",
  displaystyle = "",
  mid = "|",
  nabla = "∇",
  int = "∫",
}

-- In em.
vocabulary.SPACES =
  { [","] = 0.17, [":"] = 0.22, [";"] = 0.28, [" "] = 0.25, ["!"] = -0.17, quad = 1, qquad = 2 }

vocabulary.FUNCTIONS =
  tables.set({ "sin", "cos", "tan", "cot", "log", "ln", "exp", "min", "max", "Re", "Im", "arg" })

vocabulary.ACCENTS =
  { tilde = "\u{303}", widetilde = "\u{303}", hat = "\u{302}", dot = "\u{307}", vec = "\u{20D7}" }

vocabulary.FONTS = {
  mathrm = { upright = true },
  operatorname = { upright = true },
  mathsf = { upright = true },
  mathbf = { upright = true, bold = true },
  boldsymbol = { bold = true },
  mathit = { upright = false },
  mathcal = { script = true },
  mathscr = { script = true },
  text = { math = false },
  textrm = { math = false },
  textbf = { math = false, bold = true },
  textit = { math = false, italic = true },
  emph = { math = false, italic = true },
  mbox = { math = false },
}

vocabulary.SWITCHES = {
  rm = vocabulary.FONTS.mathrm,
  bf = vocabulary.FONTS.mathbf,
  it = vocabulary.FONTS.mathit,
  cal = vocabulary.FONTS.mathcal,
}

-- Unicode's script capitals, but for those that it had earlier.
vocabulary.OLD_SCRIPT =
  { B = "ℬ", E = "ℰ", F = "ℱ", H = "ℋ", I = "ℐ", L = "ℒ", M = "ℳ", R = "ℛ" }

return vocabulary
