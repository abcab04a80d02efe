# Shared by Makevars and Makevars.win.
PKG_CPPFLAGS = -I. -DRCPP_NO_MODULES= -DEIGEN_DONT_PARALLELIZE
CORE = $(patsubst %.cpp,%.o,$(wildcard */*.cpp))
GLUE = $(patsubst %.cpp,%.o,$(wildcard *.cpp))

.PHONY: all always
all: $(SHLIB)

# The stamp changes with the flags, so that an install never links devtools' debug objects.
$(CORE) $(GLUE): flags.stamp $(wildcard *.h */*.h)
flags.stamp: always
	@echo '$(CXX) $(CXXFLAGS)' | cmp -s - $@ || echo '$(CXX) $(CXXFLAGS)' > $@

# devtools asks for no optimisation, under which the kernels are too slow to test.
$(CORE): ALL_CXXFLAGS += $(if $(filter -O0,$(CXXFLAGS)),-O2)
