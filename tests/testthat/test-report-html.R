test_that("text is escaped once, in content and in attributes", {
  html <- tag("span", "a < & 'c'", tag("strong", "\"d\""), title = "\"><x")
  expect_equal(
    unclass(html),
    "<span title=\"&quot;&gt;&lt;x\">a &lt; &amp; &#39;c&#39;<strong>&quot;d&quot;</strong></span>"
  )
})

test_that("broken text still makes valid UTF-8", {
  broken <- c("caf\xe9", "a\001b")
  Encoding(broken) <- "UTF-8"
  expect_equal(escape_html(broken), c("caf?", "a b"))
})

test_that("a value is never read as a template", {
  filled <- fill_template("{{a}}|{{b}}.", list(a = "{{b}} \\1", b = "<"))
  expect_equal(filled, "{{b}} \\1|&lt;.\n")
})
