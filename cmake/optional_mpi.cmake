# Read by CPack. Only --mpi loads the module that links Open MPI, so the package need not depend on
# it. CPack has no setting for that, but it takes the command that finds dependencies from here.
find_program(shlibdeps dpkg-shlibdeps)
if(shlibdeps)
  set(SHLIBDEPS_EXECUTABLE ${shlibdeps} -xlibopenmpi3 -xlibopenmpi3t64 -xlibopenmpi40)
endif()
