module unstated
