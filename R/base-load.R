.onLoad <- function(libname, pkgname) {
  register_stacking(asNamespace(pkgname))
  if (is_forked_child()) cpp_mark_forked()
}
