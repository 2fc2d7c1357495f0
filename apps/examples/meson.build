examples = {}
foreach name : ['demo', 'schroedinger']
  examples += {name: executable(name, name + '.c', dependencies: kryphi_dep)}
endforeach
