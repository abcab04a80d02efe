# The words that name columns and months, as patterns for the text that plain_words() returns.

# Text that is not valid UTF-8 is taken to be in the Western code page of Windows.
as_utf8 <- function(text) {
  broken <- which(!validUTF8(text))
  text[broken] <- iconv(text[broken], "CP1252", "UTF-8", sub = "?")
  Encoding(text) <- "UTF-8"
  text
}

accented_letters <- c(
  a = "[\u00c0-\u00c5\u00e0-\u00e5\u0102-\u0105]", c = "[\u00c7\u00e7\u0106\u0107\u010c\u010d]",
  e = "[\u00c8-\u00cb\u00e8-\u00eb\u0118-\u011b]", i = "[\u00cc-\u00cf\u00ec-\u00ef\u0130\u0131]",
  o = "[\u00d2-\u00d6\u00d8\u00f2-\u00f6\u00f8]", u = "[\u00d9-\u00dc\u00f9-\u00fc]",
  l = "[\u0141\u0142]", n = "[\u00d1\u00f1\u0143\u0144]", r = "[\u0158\u0159]",
  s = "[\u015a\u015b\u015e-\u0161]", z = "[\u0179-\u017e]"
)

# Lower case without accents, with one space between words: "AdjClose*" is "adj close".
plain_words <- function(text) {
  text <- as_utf8(text)
  foreign <- which(nchar(text, "bytes") > nchar(text, "chars"))
  for (letter in names(accented_letters)[length(foreign) > 0]) {
    text[foreign] <- gsub(accented_letters[[letter]], letter, text[foreign], perl = TRUE)
  }
  text <- gsub("\\p{M}", "", text, perl = TRUE)
  trimws(gsub("[^\\p{L}0-9%]+", " ", tolower(text), perl = TRUE))
}

any_of_words <- function(...) paste0("(?:", paste(c(...), collapse = "|"), ")")

# In Chinese (simplified and traditional), Japanese and Korean.
east_asian_words <- list(
  close = c(
    "\u6536[\u76d8\u76e4][\u4ef7\u50f9]?", "\u7d42\u5024", "\uc885\uac00"
  ),
  adjusted = c(
    "[\u8c03\u8abf]\u6574[\u540e\u5f8c]?", "[\u524d\u540e\u5f8c]?[\u590d\u5fa9][\u6743\u6b0a]",
    "\uc218\uc815", "\u4fee\u6b63"
  ),
  price = c(
    "[\u4ef7\u50f9\u4fa1]\u683c", "\u6700\u65b0[\u4ef7\u50f9]", "(?:\u5355\u4f4d)?\u51c0\u503c",
    "\u57fa\u6e96\u4fa1[\u984d\u683c]", "\u682a\u4fa1", "\uac00\uaca9", "\ud604\uc7ac\uac00",
    "\uae30\uc900\uac00"
  ),
  open = c(
    "[\u5f00\u958b][\u76d8\u76e4][\u4ef7\u50f9]?", "\u59cb\u5024", "\uc2dc\uac00"
  ),
  high = c(
    "\u6700\u9ad8[\u4ef7\u50f9]?", "\u9ad8\u5024", "\uace0\uac00"
  ),
  low = c(
    "\u6700\u4f4e[\u4ef7\u50f9]?", "\u5b89\u5024", "\uc800\uac00"
  ),
  returns = c(
    "\u65e5?\u6536\u76ca\u7387", "\u5831\u916c\u7387", "\u53ce\u76ca\u7387",
    "\u30ea\u30bf\u30fc\u30f3", "\uc218\uc775\ub960"
  ),
  change = c(
    "[\u6da8\u6f32]\u8dcc[\u5e45\u989d\u984d]?", "\u524d\u65e5\u6bd4", "\u9a30\u843d\u7387",
    "\uc804\uc77c\ube44", "\ub300\ube44", "\ub4f1\ub77d\ub960"
  ),
  yield = c(
    "[^ ]*(?:\u5229\u56de\u308a|\u91d1\u5229|\u5229\u7387|\uae08\ub9ac)"
  ),
  other = c(
    "\u6210\u4ea4(?:\u91cf|\u91d1?[\u989d\u984d])", "\u51fa\u6765\u9ad8", "\u58f2\u8cb7\u9ad8",
    "\uac70\ub798(?:\ub7c9|\ub300\uae08)", "[\u524d\u6628]\u6536[\u76d8\u76e4]?[\u4ef7\u50f9]?",
    "\u6362\u624b\u7387"
  ),
  time = c(
    "(?:\u4ea4\u6613|\u51c0\u503c)?\u65e5\u671f", "[\u65f6\u6642][\u95f4\u9593]", "\u65e5\u4ed8",
    "\u5e74\u6708\u65e5", "\ub0a0\uc9dc", "\uc77c\uc790"
  ),
  identifier = c(
    "(?:\u80a1\u7968|\u8bc1\u5238|\u57fa\u91d1)?\u4ee3[\u7801\u78bc\u865f]",
    "(?:\u9298\u67c4)?\u30b3\u30fc\u30c9", "\u9298\u67c4", "(?:\uc885\ubaa9)?\ucf54\ub4dc",
    "\uc885\ubaa9\uba85"
  )
)

close_words <- any_of_words(
  "close", "closing", "schluss(?:kurs|preis|stand)?", "cloture", "fermeture", "cierre",
  "chiusura", "fechamento", "fecho", "slot(?:koers)?", "stangning(?:skurs)?", "slutt?kurs",
  "lukkekurs", "paatoskurssi", "zamkniecie", "zamkniecia", "kapanis", "zaver", "settle(?:ment)?",
  "[\u0417\u0437]\u0430\u043a\u0440\u044b\u0442\u0438\u0435", east_asian_words$close
)

adjusted_words <- any_of_words(
  "adj", "adjusted", "ajust(?:e|ee|ado|ada)?", "aggiustat[ao]", "rettificat[ao]",
  "bereinigt(?:er)?", "angepasst(?:er)?", "aangepaste?", "justerad", east_asian_words$adjusted
)

price_words <- any_of_words(
  "prices?", "prc", "prccd", "px", "kurs", "preis", "cours", "prix", "precio", "prezzo", "preco",
  "koers", "cotacao", "cotizacion", "quotazione", "cena", "fiyat", "nav",
  "[\u0426\u0446]\u0435\u043d\u0430", east_asian_words$price
)

last_words <- any_of_words(
  "last", "zuletzt", "letzter", "dernier", "ultim[oa]", "laatste", "senaste", "siste", "seneste",
  "viimeisin", "ostatnio", "simdi"
)

# For each role, the names in order of preference.
role_words <- list(
  price = c(
    sprintf("%1$s ?(?:%2$s|%3$s)|(?:%2$s|%3$s) ?%1$s", adjusted_words, close_words, price_words),
    "adjusted|total return index|tot return index \\w+ dvds",
    sprintf("close last|(?:%2$s ?(?:de |di )?)?%1$s(?: ?%2$s)?", close_words, price_words),
    sprintf("(?:%2$s ?)?%1$s(?: ?%2$s)?", last_words, price_words), "mid ?price", price_words
  ),
  returns = c(
    "log ?ret(?:urn)?s?", "(?:daily ?|simple ?)?(?:ret|return|rtn)s?",
    "renditen?|rendements?|rendimient?os?|rendimento|retornos?|rentabilidade?",
    any_of_words(east_asian_words$returns)
  ),
  rv = c(
    "rv", "rv ?5(?: ?min)?", "(?:reali[sz]ed ?|r)var(?:iance)?", "rv ?[0-9]+(?: ?min)?",
    "rk|reali[sz]ed ?kernel", "variance|varianza?", "(?:reali[sz]ed ?|r)vol(?:atility)?"
  )
)

open_words <- any_of_words(
  "open(?:ing)?", "erster", "ero(?:e)?ffn(?:ung(?:skurs)?)?", "ouv(?:erture)?", "apertura",
  "abertura", "otwarcie", "oppning", east_asian_words$open
)

high_words <- any_of_words(
  "high", "(?:tages)?hoch", "(?:plus )?haut", "max(?:im[oa])?", "massimo", "hoog", "najwyzszy",
  "hogsta", "askhi", "prchd", east_asian_words$high
)

low_words <- any_of_words(
  "low", "(?:tages)?tief", "(?:plus )?bas", "min(?:im[oa])", "laag", "najnizszy", "lagsta", "bidlo",
  "prcld", east_asian_words$low
)

bar_words <- any_of_words(open_words, high_words, low_words, "bid", "ask", "offer")

change_words <- any_of_words(
  "change", "chg", "pct", "veranderung", "variation", "variacion", "var", east_asian_words$change
)

# Columns that are never a price, a return or a variance, whatever else their name holds.
other_words <- any_of_words(
  "vol", "volumen?", "volumes", "wolumen", "size", "qty", "quantity", "turnover", "umsatz",
  "stuecke", "trades", "count", "shares", "dividends?", "splits?", "interest", "prev(?:ious)?",
  "prevclose", "lag[0-9]*", "lead", "cum(?:ulative)?", "squared?", "abs", "factor", "market ?cap",
  "vwap", "time", "date", "flags?", "forecast", east_asian_words$other
)

time_words <- any_of_words(
  "dates?", "date ?time", "time(?: ?stamp)?", "datum", "fecha", "data", "dato", "datadate", "caldt",
  "dt", "ts", "day", "tag", "jour", "dia", "period", "month", "year", "tarih", "unix", "epoch",
  "(?:dt)?yyyymmdd", "(?:trade|trading|open|close)(?:date|time|day)", "zeit", "seance",
  "[\u0414\u0434]\u0430\u0442\u0430", east_asian_words$time
)

clock_words <- any_of_words("time", "zeit", "uhrzeit", "heure", "hora", "ora", "tijd", "czas")

asset_words <- any_of_words("assets?", "symbole?", "sym", "ticker", "tic")

# These name an asset only where dates repeat.
identifier_words <- any_of_words(
  "permno", "id", "code", "isin", "ric", "cusip", "gvkey", "secid", "stock", "security",
  "instrument", "pair", "name", "wkn", "sedol", east_asian_words$identifier
)

yield_words <- any_of_words(
  "yields?", "yld", "ytm", "[0-9]+ ?(?:y|yrs?|years?|m|mo|months?|wk|weeks?)", "tnx|tyx|fvx|irx",
  "[a-z]{2,4}[0-9]+yr?", "(?:dgs|dtb|gs)[0-9]+(?:mo)?", "dff|effr|fed ?funds", "libor|euribor|sofr",
  "sonia|estr", "interest", "spread", "zins(?:satz)?", "oas", "t[0-9]+y[0-9]+[ym]",
  east_asian_words$yield
)

# Kinds of fund, whose names hold the word for a field or a yield.
fund_words <- "(?:high|low|min) (?:yield|vol(?:atility)?|beta|dividend|income|grade|duration)"

volatility_index_words <- any_of_words("v?vix(?:cls)?", "vxn", "vstoxx", "vdax", "implied vol\\w*")

cash_words <- any_of_words("cash", "money market", "mmf", "deposit", "usd|eur|gbp|jpy|chf")

is_word <- function(words, pattern) grepl(sprintf("^(?:%s)$", pattern), words, perl = TRUE)

# Compiling a long pattern is slow, and columns without names need none.
has_word <- function(words, pattern) {
  if (any(nzchar(words))) grepl(within_name(pattern), words, perl = TRUE) else nzchar(words)
}

within_name <- function(pattern) sprintf("(?:^| )(?:%s)(?: |$)", pattern)

# How each month starts in English, German, French, Spanish, Italian, Portuguese, Dutch, Polish
# and the Nordic languages.
month_starts <- c(
  "jan|ene|gen|sty", "feb|fev|lut", "mar|maa|mrz|mrt|maer", "apr|avr|abr|kwi",
  "may|mai|mag|mei|maj", "jun|juin|giu|cze", "jul|juil|lug|lip", "aug|aou|ago|sie",
  "sep|set|wrz", "oct|okt|ott|out|paz", "nov|lis", "dec|dez|dic|des|gru"
)

weekday_starts <- any_of_words(
  "mon", "tue", "wed", "thu", "fri", "sat", "sun", "die", "mit", "don", "fre", "sam", "son", "lun",
  "mar", "mer", "jeu", "ven", "dim", "mie", "jue", "vie", "sab", "dom", "gio"
)
