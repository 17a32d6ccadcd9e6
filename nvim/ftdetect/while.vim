autocmd BufRead,BufNewFile *.[wW][hH][iI][lL][eE] setfiletype while
